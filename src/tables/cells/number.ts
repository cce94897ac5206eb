import { parseUnit } from '../parts/units.js';

export type DecimalMark = 'point' | 'comma';

/** What a cell is worth under each decimal mark; NaN where it breaks that convention. */
export interface WrittenNumber {
  point: number;
  comma: number;
  unit?: string;
}

const MAX_NUMBER_LENGTH = 60;
const [COMMA, MINUS, POINT, ZERO] = [44, 45, 46, 48];
const MISSING_MARKS = new Set(
  `- -- --- – — . .. ... ? / * na n/a n.a. n.a n/e n/v n.v. nd n.d. n/d k.a. nan -nan null none nil missing undefined
   <na> <null> (null) \\n #n/a #nv #na 无 缺测`.split(/\s+/),
);
const WITH_POINT =
  /^(?:\d*(?:\.\d*)?(?:e[+-]?\d+)?|[1-9]\d{0,2}(?:([, '’])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?:\.\d*)?)$/i;
const WITH_COMMA = /^(?:\d*(?:,\d*)?(?:e[+-]?\d+)?|[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d*)?)$/i;
const PARTS = /^([+-]?) ?([€£$¥]?) ?(-?)([.,]?\d(?:[\d.,'’ ]*\d)?\.?(?:e[+-]?\d+)?)(-?) ?(\D.*)?$/i;

export function isMissingMark(text: string): boolean {
  return text === '' || (text.length < 10 && MISSING_MARKS.has(text.toLowerCase()));
}

/** Reads `1.234,5`, `1 234.5`, `−3`, `(3)`, `3-`, `1E3`, `€12` and `12 kW`. */
export function parseNumber(written: string): WrittenNumber | undefined {
  if (written.length > MAX_NUMBER_LENGTH) return undefined;
  const text = written.normalize('NFKC').replace(/[−–]/g, '-').replace(/^'/, '');
  const bracketed = text.startsWith('(') && text.endsWith(')');
  const match = PARTS.exec(bracketed ? text.slice(1, -1) : text);
  if (!match) return undefined;
  const [, sign, money, innerSign, digits = '', trailingSign, suffix] = match;
  const minuses = [sign === '-', innerSign, trailingSign, bracketed].filter(Boolean).length;
  const unitText = (money ?? '') + (suffix ?? '');
  const unit = unitText ? parseUnit(unitText) : undefined;
  if (minuses > 1 || (unitText && !unit)) return undefined;
  const signed = (plain: string) => (Number.isFinite(Number(plain)) ? (minuses ? -1 : 1) * Number(plain) : NaN);
  const point = WITH_POINT.test(digits) ? signed(digits.replace(/[, '’]/g, '')) : NaN;
  const comma = WITH_COMMA.test(digits) ? signed(digits.replace(/[. '’]/g, '').replace(',', '.')) : NaN;
  return Number.isNaN(point) && Number.isNaN(comma) ? undefined : { point, comma, unit };
}

/**
 * The short way for the numbers that fill most files: a minus, digits and the marks of one convention. NaN for all else.
 * A whole number below 2^53 over a power of ten is rounded exactly as `Number` would.
 */
export function plainNumber(text: string, mark: DecimalMark | undefined): number {
  const decimalCode = mark === 'point' ? POINT : mark === 'comma' ? COMMA : NaN;
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let divisor = 0;
  let groupEnd = -1;
  for (let index = first; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      divisor *= 10;
    } else if (divisor > 0 || index === first || (groupEnd !== -1 && index !== groupEnd)) return NaN;
    else if (code === decimalCode) divisor = 1;
    else if (
      code === POINT + COMMA - decimalCode &&
      (groupEnd !== -1 || (index - first <= 3 && text.charCodeAt(first) !== ZERO))
    )
      groupEnd = index + 4;
    else return NaN;
  }
  if (text.length === first || (divisor === 0 && groupEnd !== -1)) return NaN;
  if (digits <= Number.MAX_SAFE_INTEGER && divisor <= 1e22) return (first ? -digits : digits) / (divisor || 1);
  return groupEnd === -1 && text.length <= MAX_NUMBER_LENGTH ? Number(text.replace(',', '.')) : NaN;
}
