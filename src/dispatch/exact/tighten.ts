import { Dimension, term, type ExclusivePair, type Programme } from '../parts/programme.js';

/** The most that each side of each pair can be while the other is 0, as far as the rows that hold both show. */
function pairLimits(programme: Programme, pairs: ExclusivePair[]): Map<number, number> {
  const { rowStart, rowColumns, rowCoefficients, rowLower, rowUpper, lower, upper } = programme;
  const partner = new Map(pairs.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]));
  const limits = new Map([...partner.keys()].map((column) => [column, upper[column]!]));
  for (let row = 0; row < programme.rowCount; row++) {
    const paired = new Map<number, number>();
    let [lowest, highest] = [0, 0];
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      const [column, coefficient] = [rowColumns[k]!, rowCoefficients[k]!];
      lowest += coefficient * (coefficient > 0 ? lower : upper)[column]!;
      highest += coefficient * (coefficient > 0 ? upper : lower)[column]!;
      if (partner.has(column)) paired.set(column, coefficient);
    }
    for (const [column, coefficient] of paired) {
      const other = partner.get(column)!;
      const offset = (paired.get(other) ?? 0) * upper[other]!;
      const room =
        coefficient > 0
          ? rowUpper[row]! - lowest + Math.min(0, offset)
          : highest - Math.max(0, offset) - rowLower[row]!;
      // The margin covers the rounding of these sums.
      const limit = Math.max(0, room + 1e-13 * (highest - lowest)) / Math.abs(coefficient);
      limits.set(column, Math.min(limits.get(column)!, limit));
    }
  }
  return limits;
}

/**
 * A copy in which each of the pairs has a column that says how far its first side is chosen. As binaries these columns
 * enforce the pairs; left continuous they still give the convex hull of each pair.
 */
export function withChoices(original: Programme, pairs: ExclusivePair[]): { programme: Programme; choices: number[] } {
  const programme = original.copy();
  const limits = pairLimits(original, pairs);
  const periodOf = new Map<number, number>();
  original.rowPeriod.forEach((period, row) => {
    for (let k = original.rowStart[row]!; k < original.rowStart[row + 1]!; k++) {
      if (limits.has(original.rowColumns[k]!)) periodOf.set(original.rowColumns[k]!, period);
    }
  });
  for (const chain of original.chains) {
    chain.pairs.forEach(([first], t) => {
      if (limits.has(first)) for (const cut of chain.cuts(t, original)) programme.addRow(t, 0, cut, Infinity);
    });
  }
  const choices = pairs.map(([first, second]) => {
    const choice = programme.addColumn(0, 1, Dimension.share);
    const period = periodOf.get(first) ?? 0;
    programme.addRow(period, -Infinity, term(first).add(choice, -limits.get(first)!), 0);
    programme.addRow(period, -Infinity, term(second).add(choice, limits.get(second)), limits.get(second)!);
    return choice;
  });
  return { programme, choices };
}
