import { userError } from '../../core/errors.js';
import { isMissingMark, parseNumber, plainNumber, type DecimalMark } from '../cells/number.js';
import { foldName, quote } from '../parts/find-column.js';
import type { Cell } from '../parts/grid.js';
import type { Field } from '../layout/layout.js';
import { optionName } from '../parts/options.js';
import { andMore, type Report } from '../parts/report.js';
import type { MarkChoice } from './decimal-marks.js';

interface Tally {
  count: number;
  first?: string;
}

/** Turns the cells of one column into numbers, and keeps account of those that are none. */
export class FieldReader {
  /** The unit written in the cell that was read last. */
  cellUnit: string | undefined;
  private readonly mark?: DecimalMark;
  private readonly isBorrowed: boolean;
  private doubt?: string;
  private numbers = 0;
  private readonly words: Tally = { count: 0 };
  private readonly malformed: Tally = { count: 0 };
  private readonly missingTexts: Set<string>;
  private readonly missingNumbers: Set<number>;

  constructor(
    readonly field: Field,
    { mark, isBorrowed = false }: MarkChoice,
    missing: readonly (string | number)[],
  ) {
    [this.mark, this.isBorrowed] = [mark, isBorrowed];
    this.missingTexts = new Set(missing.map((text) => foldName(String(text))));
    this.missingNumbers = new Set(
      missing.filter((text) => text !== '').map((text) => Number(String(text).replace(',', '.'))),
    );
  }

  read(cell: Cell, rowNumber: number): number {
    this.cellUnit = undefined;
    let value = typeof cell === 'number' ? cell : plainNumber(cell, this.mark);
    if (Number.isNaN(value)) value = this.readText(cell as string, rowNumber);
    if (Number.isNaN(value)) return NaN;
    this.numbers++;
    return this.missingNumbers.size > 0 && this.missingNumbers.has(value) ? NaN : value + 0;
  }

  /** Says whether this is a column of numbers, and refuses one that also holds what only looks like a number. */
  finish(report: Report): boolean {
    const { words, malformed } = this;
    if (this.numbers === 0) return words.count + malformed.count === 0;
    if (malformed.count > 0 && malformed.count + words.count > this.numbers) {
      report.warn(`${malformed.first} is no number, like most of its column, so the column is not read.`);
      return false;
    }
    if (malformed.count > 0) {
      const cure = `Correct it, mark it with ${optionName('missing')}, or leave the column out with ${optionName('valueColumns')}.`;
      throw userError('INVALID_INPUT', `${malformed.first}${andMore(malformed.count)} is no number. ${cure}`);
    }
    if (this.doubt) report.warn(`${this.doubt}. To be sure, set ${optionName('decimal', 'point|comma')}.`);
    if (words.count > 0) report.warn(`${words.first}${andMore(words.count)} is no number and counts as missing.`);
    return true;
  }

  private readText(text: string, rowNumber: number): number {
    if (isMissingMark(text) || (this.missingTexts.size > 0 && this.missingTexts.has(foldName(text)))) return NaN;
    const where = () => `Row ${rowNumber}: ${quote(text)} in ${quote(this.field.name)}`;
    const number = parseNumber(text);
    if (!number) {
      const tally = /\p{N}/u.test(text) && !text.startsWith('#') ? this.malformed : this.words;
      tally.count++;
      tally.first ??= where();
      return NaN;
    }
    this.cellUnit = number.unit;
    const value = this.mark ? number[this.mark] : number.point === number.comma ? number.point : NaN;
    if (this.isBorrowed && Math.abs(value) > Math.min(Math.abs(number.point), Math.abs(number.comma))) {
      this.doubt ??= `${where()} is read as ${value}, since the rest of the file suggests a decimal ${this.mark}`;
    }
    if (!Number.isNaN(value)) return value;
    const doubt = Number.isNaN(number.point + number.comma)
      ? `does not have the decimal ${this.mark ?? 'mark'} of the other numbers. Correct it, or set`
      : `can be ${number.point} or ${number.comma}, and no other number settles it. Set`;
    throw userError('AMBIGUOUS_INPUT', `${where()} ${doubt} ${optionName('decimal', 'point|comma')}.`, 'decimal');
  }
}
