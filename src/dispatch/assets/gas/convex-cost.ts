/** A range may be empty by this much, from rounding, and still count as one point. */
const ROUNDING_MW = 1e-9;

/**
 * A convex, piecewise quadratic cost of an output, changed in place. Piece k is three numbers from 3·k: where it begins,
 * and the a and b of its slope a + b·x.
 */
export class ConvexCost {
  /** At the lowest output. */
  firstValue = 0;
  private pieces = new Float64Array(96);
  private length = 0;
  private endMw = 0;

  /** Makes it zero over a range; false if that is empty. */
  reset(fromMw: number, toMw: number): boolean {
    this.pieces.fill(0, 0, (this.length = 3));
    this.pieces[0] = Math.min(fromMw, toMw);
    this.endMw = toMw;
    this.firstValue = 0;
    return fromMw <= toMw + ROUNDING_MW;
  }

  copy(other: ConvexCost): void {
    if (this.pieces.length < other.length) this.pieces = new Float64Array(other.pieces.length);
    for (let k = 0; k < other.length; k++) this.pieces[k] = other.pieces[k]!;
    this.length = other.length;
    this.endMw = other.endMw;
    this.firstValue = other.firstValue;
  }

  /** Whether the two differ by a constant at most. */
  hasShapeOf(other: ConvexCost): boolean {
    if (this.length !== other.length || this.endMw !== other.endMw) return false;
    for (let k = 0; k < this.length; k++) if (this.pieces[k] !== other.pieces[k]) return false;
    return true;
  }

  /** Adds constant + linear·x + quadratic·x². */
  add(constant: number, linear: number, quadratic: number): void {
    const { pieces } = this;
    this.firstValue += constant + (linear + quadratic * pieces[0]!) * pieces[0]!;
    for (let k = 0; k < this.length; k += 3) {
      pieces[k + 1]! += linear;
      pieces[k + 2]! += 2 * quadratic;
    }
  }

  /** Adds `slope` for each MW above `mw`. */
  addKink(mw: number, slope: number): void {
    this.firstValue += slope * Math.max(0, this.pieces[0]! - mw);
    for (let k = this.split(mw); k < this.length; k += 3) this.pieces[k + 1]! += slope;
  }

  cheapestMw(): number {
    const { pieces } = this;
    for (let k = 0; k < this.length; k += 3) {
      if (pieces[k + 1]! + pieces[k + 2]! * pieces[k]! >= 0) return pieces[k]!;
      const levelMw = -pieces[k + 1]! / pieces[k + 2]!;
      if (levelMw < this.endOf(k)) return levelMw;
    }
    return this.endMw;
  }

  /** Infinite below the range. */
  valueAt(mw: number): number {
    const { pieces } = this;
    let value = mw < pieces[0]! - ROUNDING_MW ? Infinity : this.firstValue;
    for (let k = 0; k < this.length && pieces[k]! < mw; k += 3) {
      const toMw = Math.min(mw, this.endOf(k));
      value += (pieces[k + 1]! + (pieces[k + 2]! * (pieces[k]! + toMw)) / 2) * (toMw - pieces[k]!);
    }
    return value;
  }

  /** Becomes the least cost of getting to each output by falling or rising at most so much. */
  ramp(downMw: number, upMw: number): void {
    const cheapestMw = this.cheapestMw();
    const at = this.split(cheapestMw);
    this.insert(at, cheapestMw - downMw, 0, 0);
    const { pieces } = this;
    for (let k = 0; k < this.length; k += 3) {
      const shiftMw = k < at ? -downMw : k > at ? upMw : 0;
      pieces[k]! += shiftMw;
      pieces[k + 1]! -= pieces[k + 2]! * shiftMw;
    }
    this.endMw += upMw;
  }

  /** False if nothing is left. */
  narrow(fromMw: number, toMw: number): boolean {
    const { pieces } = this;
    const endMw = Math.min(toMw, this.endMw);
    if (Math.max(fromMw, pieces[0]!) > endMw + ROUNDING_MW) return false;
    const firstMw = Math.min(Math.max(fromMw, pieces[0]!), endMw);
    this.firstValue = this.valueAt(firstMw);
    let kept = 0;
    for (let k = 0; k < this.length && (kept === 0 || pieces[k]! < endMw); k += 3) {
      if (pieces[k]! <= firstMw) kept = 0;
      for (let part = 0; part < 3; part++) pieces[kept++] = pieces[k + part]!;
    }
    pieces[0] = firstMw;
    this.length = kept;
    this.endMw = endMw;
    return true;
  }

  private endOf(k: number): number {
    return k + 3 < this.length ? this.pieces[k + 3]! : this.endMw;
  }

  /** Where the pieces from this output on begin. */
  private split(mw: number): number {
    let k = 0;
    while (k < this.length && this.pieces[k]! < mw) k += 3;
    if (k > 0 && mw < this.endOf(k - 3)) this.insert(k, mw, this.pieces[k - 2]!, this.pieces[k - 1]!);
    return k;
  }

  private insert(at: number, fromMw: number, slope: number, curvature: number): void {
    if (this.length === this.pieces.length) this.pieces = Float64Array.of(...this.pieces, ...this.pieces);
    const { pieces } = this;
    for (let k = this.length - 1; k >= at; k--) pieces[k + 3] = pieces[k]!;
    this.length += 3;
    pieces[at] = fromMw;
    pieces[at + 1] = slope;
    pieces[at + 2] = curvature;
  }
}
