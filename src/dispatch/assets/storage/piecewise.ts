/** A continuous piecewise linear function through the points (x, y), with x rising. It need not be convex. */
export interface Piecewise {
  x: number[];
  y: number[];
}

/** Evaluates at arguments that never fall from one call to the next; past either end it keeps the end's value. */
export function reader({ x, y }: Piecewise): (at: number) => number {
  let k = 0;
  return (at) => {
    while (k < x.length - 1 && x[k + 1]! <= at) k++;
    if (k === x.length - 1 || at <= x[k]!) return y[k]!;
    return y[k]! + ((y[k + 1]! - y[k]!) * (at - x[k]!)) / (x[k + 1]! - x[k]!);
  };
}

/** The least of y + slope·x over the corners in a window that only moves right; Infinity when it holds none. */
export function windowMinimum({ x, y }: Piecewise, slope: number): (from: number, to: number) => number {
  const height = (k: number) => y[k]! + slope * x[k]!;
  const rising: number[] = [];
  let head = 0;
  let next = 0;
  return (from, to) => {
    for (; next < x.length && x[next]! <= to; next++) {
      while (rising.length > head && height(rising.at(-1)!) >= height(next)) rising.pop();
      rising.push(next);
    }
    while (head < rising.length && x[rising[head]!]! < from) head++;
    return head < rising.length ? height(rising[head]!) : Infinity;
  };
}

/** Appends the lower envelope, over [from, to], of lines given by their values at both ends. */
export function appendEnvelope(target: Piecewise, from: number, to: number, left: number[], right: number[]): void {
  const rise = (line: number) => right[line]! - left[line]!;
  let lowest = 0;
  for (let line = 1; line < left.length; line++) if (left[line]! < left[lowest]!) lowest = line;
  if (target.x.length === 0) appendPoint(target, from, left[lowest]!);
  for (;;) {
    let successor = -1;
    let share = 1;
    for (let line = 0; line < left.length; line++) {
      if (!(right[line]! < right[lowest]! && rise(line) < rise(lowest))) continue;
      const crossing = (left[line]! - left[lowest]!) / (rise(lowest) - rise(line));
      if (crossing <= share) [successor, share] = [line, crossing];
    }
    if (successor < 0) return appendPoint(target, to, right[lowest]!);
    appendPoint(target, from + share * (to - from), left[lowest]! + share * rise(lowest));
    lowest = successor;
  }
}

function appendPoint({ x, y }: Piecewise, atX: number, atY: number): void {
  if (x.length > 0 && atX <= x.at(-1)!) return;
  x.push(atX);
  y.push(atY);
}

/** Drops corners, moving the function by no more than the tolerance anywhere. */
export function simplify({ x, y }: Piecewise, tolerance: number): Piecewise {
  const kept: Piecewise = { x: [x[0]!], y: [y[0]!] };
  let anchor = 0;
  let [flattest, steepest] = [-Infinity, Infinity];
  for (let k = 1; k < x.length; k++) {
    const slope = (y[k]! - y[anchor]!) / (x[k]! - x[anchor]!);
    if (slope < flattest || slope > steepest) {
      anchor = k - 1;
      appendPoint(kept, x[anchor]!, y[anchor]!);
      [flattest, steepest] = [-Infinity, Infinity];
    }
    const width = x[k]! - x[anchor]!;
    flattest = Math.max(flattest, (y[k]! - tolerance - y[anchor]!) / width);
    steepest = Math.min(steepest, (y[k]! + tolerance - y[anchor]!) / width);
  }
  appendPoint(kept, x.at(-1)!, y.at(-1)!);
  return kept;
}
