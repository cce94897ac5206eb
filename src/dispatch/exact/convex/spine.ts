import type { Sparse } from './box-problem.js';
import { addScaled, type Skyline } from './skyline.js';

/** A product of factors this small is applied, before it can underflow. */
const TINY = 1e-100;

/**
 * Eliminates a block whose factor is a spine in order of time with leaves on it: a store, a unit with a ramp, or a site
 * with one of them. Its inverse is then products along the spine, and the border takes one pass a tie, not several a row.
 */
export class Spines {
  /** The one later row that each is tied to, or −1. */
  private readonly parent: Int32Array;
  private readonly hasChild: Uint8Array;
  /** The diagonal of the block's inverse. */
  private readonly weight: Float64Array;
  /** The ties so far, carried along the spine: by row of the border from `left` up to `right`, and times `scale`. */
  private readonly carried: Float64Array;
  private left = 0;
  private right = 0;
  private scale = 1;

  constructor(
    private readonly matrix: Skyline,
    private readonly ties: Sparse,
    private readonly inner: number,
  ) {
    this.parent = new Int32Array(inner);
    this.hasChild = new Uint8Array(inner);
    this.weight = new Float64Array(inner);
    this.carried = new Float64Array(matrix.first.length - inner);
  }

  /** False, with nothing changed, where the factorised block has another shape. */
  eliminate(from: number, to: number): boolean {
    if (!this.trace(from, to)) return false;
    const { parent, hasChild, weight } = this;
    const { first, offset, values } = this.matrix;
    for (let at = to - 1; at >= from; at--) {
      const next = parent[at]!;
      weight[at] = values[offset[at]! + at]! + (next < 0 ? 0 : values[offset[next]! + at]! ** 2 * weight[next]!);
    }
    for (let at = from; at < to; at++) if (!hasChild[at]) this.crossOwnTies(at);
    for (let at = from, spine = -1; at < to; at++) {
      if (!hasChild[at]) continue;
      this.carry(spine >= 0 && parent[spine] === at ? -values[offset[at]! + spine]! : 0);
      for (let j = first[at]!; j < at; j++) {
        if (parent[j] === at && j !== spine) this.addTies(j, -values[offset[at]! + j]!, weight[at]!);
      }
      this.addTies(at, 1, weight[at]!);
      spine = at;
    }
    return true;
  }

  private trace(from: number, to: number): boolean {
    const { parent, hasChild } = this;
    const { first, offset, values } = this.matrix;
    for (let at = from, spine = -1; at < to; at++) {
      parent[at] = -1;
      hasChild[at] = 0;
      for (let j = first[at]!; j < at; j++) {
        if (values[offset[at]! + j] === 0) continue;
        if (parent[j]! >= 0 || (hasChild[j] && j !== spine)) return false;
        parent[j] = at;
        hasChild[at] = 1;
      }
      if (hasChild[at]) spine = at;
    }
    return true;
  }

  private crossOwnTies(leaf: number): void {
    const { inner } = this;
    const { start, index, value } = this.ties;
    const { offset, values } = this.matrix;
    for (let k = start[leaf]!; k < start[leaf + 1]!; k++) {
      const weighted = values[offset[leaf]! + leaf]! * value[k]!;
      for (let l = start[leaf]!; l <= k; l++) {
        const row = offset[inner + Math.max(index[k]!, index[l]!)]!;
        values[row + inner + Math.min(index[k]!, index[l]!)]! -= weighted * value[l]!;
      }
    }
  }

  private carry(factor: number): void {
    const { carried } = this;
    this.scale *= factor;
    if (Math.abs(this.scale) > TINY) return;
    for (let i = this.left; i < this.right; i++) {
      carried[i] = Math.abs(carried[i]! * this.scale) > TINY ? carried[i]! * this.scale : 0;
    }
    while (this.left < this.right && carried[this.left] === 0) this.left++;
    this.scale = 1;
  }

  private addTies(at: number, factor: number, weight: number): void {
    const { carried, inner, scale } = this;
    const { start, index, value } = this.ties;
    const { offset, values } = this.matrix;
    for (let k = start[at]!; k < start[at + 1]!; k++) {
      const i = index[k]!;
      const tie = factor * value[k]!;
      if (this.left === this.right) this.left = this.right = i;
      const left = (this.left = Math.min(this.left, i));
      const right = (this.right = Math.max(this.right, i + 1));
      const row = offset[inner + i]! + inner;
      const weighted = weight * tie * scale;
      addScaled(values, row + left, carried, left, i - left, -weighted);
      values[row + i]! -= 2 * weighted * carried[i]! + weight * tie * tie;
      for (let j = i + 1; j < right; j++) {
        if (carried[j] !== 0) values[offset[inner + j]! + inner + i]! -= weighted * carried[j]!;
      }
      carried[i]! += tie / scale;
    }
  }
}
