import { cellKind } from '../cells/kind.js';
import { lineEnd, splitRow } from './split.js';

const SEPARATORS = [',', ';', '\t', '|', '，'];
const SAMPLE_LINES = 40;
const SAMPLE_CHARACTERS = 2000;

/** Lines from all over the text, so that a long preamble does not decide. */
function sampleLines(text: string): string[] {
  const starts = new Set<number>([0]);
  for (let part = 0; part < SAMPLE_LINES; part++) {
    starts.add(lineEnd(text, Math.floor((text.length * part) / SAMPLE_LINES)) + 1);
  }
  return [...starts].map(
    (start) =>
      text
        .slice(start, start + SAMPLE_CHARACTERS)
        .trimStart()
        .split(/[\r\n]/, 1)[0]!,
  );
}

/** The right separator leaves times and numbers, and no other separator among them. */
function score(lines: string[], separator: string): number {
  let total = 0;
  for (const cells of lines.map((line) => splitRow(line, separator))) {
    for (const cell of cells.length > 1 ? cells : []) {
      const kind = cellKind(cell);
      if (kind === 'text') total += /\d"?[;\t|]|[;\t|]"?\d/.test(cell) ? -1 : 0.01;
      else total += kind === 'number' || kind === 'missing' ? 1 : 3;
    }
  }
  return total;
}

export function detectSeparator(text: string): string {
  const declared = /^"?sep=([^\r\n"])"?[\r\n]/i.exec(text)?.[1];
  if (declared) return declared;
  const lines = sampleLines(text);
  const scores = SEPARATORS.map((separator) => score(lines, separator));
  const best = Math.max(...scores);
  const holders = lines.filter((line) => line.includes(SEPARATORS[scores.indexOf(best)]!));
  // Spaces separate only where nothing else does, or where the commas are decimal marks.
  const commasAreDecimal =
    scores[0] === best && holders.every((line) => !/\D,|,\D|,$/.test(line)) && !holders.includes(lines[0]!);
  const isWeak = holders.length < lines.length / 3 || commasAreDecimal;
  return isWeak && score(lines, ' ') > Math.max(best, 1) ? ' ' : SEPARATORS[scores.indexOf(best)]!;
}
