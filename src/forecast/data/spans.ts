export type Span = [from: number, to: number];

/** The unbroken stretches of periods for which `holds` is true. */
export function spansWhere(length: number, holds: (index: number) => boolean): Span[] {
  const spans: Span[] = [];
  for (let index = 0; index < length; index++) {
    if (!holds(index)) continue;
    const last = spans.at(-1);
    if (last?.[1] === index) last[1]++;
    else spans.push([index, index + 1]);
  }
  return spans;
}

export function periodsIn(spans: Span[]): number {
  return spans.reduce((count, [from, to]) => count + to - from, 0);
}

/** The stretches in which one value repeats. */
export function flatSpans(values: Float64Array): Span[] {
  return spansWhere(values.length, (index) => values[index] === values[index - 1]).map(([from, to]) => [from - 1, to]);
}

/** A copy that has no values in the spans. */
export function without(values: Float64Array, spans: Span[]): Float64Array {
  return spans.reduce((copy, [from, to]) => copy.fill(NaN, from, to), values.slice());
}
