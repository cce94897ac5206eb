// Eq. 1–4. A row of `gates` holds the input, forget and output gates, then the candidate state, each `width` wide.
import { addProduct, sigmoidOf, sigmoidSlope, tanhOf, tanhSlope } from './vector';

/** Activates the gates in place, and writes the cell state, its tanh and the hidden state. */
export function lstmCell(
  gates: usize,
  before: usize,
  cell: usize,
  squashed: usize,
  hidden: usize,
  rows: usize,
  width: usize,
): void {
  for (let row: usize = 0; row < rows; row++, gates += 4 * width) {
    const candidate = gates + 3 * width;
    for (let at = gates; at < candidate; at += 16) v128.store(at, sigmoidOf(v128.load(at)));
    for (let at: usize = 0; at < width; at += 16) {
      const proposed = tanhOf(v128.load(candidate + at));
      v128.store(candidate + at, proposed);
      const kept = f32x4.mul(v128.load(gates + width + at), v128.load(before + row * width + at));
      v128.store(cell + row * width + at, addProduct(kept, v128.load(gates + at), proposed));
    }
    for (let at: usize = 0; at < width; at += 16) {
      const state = tanhOf(v128.load(cell + row * width + at));
      v128.store(squashed + row * width + at, state);
      v128.store(hidden + row * width + at, f32x4.mul(v128.load(gates + 2 * width + at), state));
    }
  }
}

/** Writes the gradient of the gates before activation, and carries that of the cell state one step back. */
export function lstmCellBackward(
  dGates: usize,
  dCell: usize,
  dHidden: usize,
  gates: usize,
  before: usize,
  squashed: usize,
  rows: usize,
  width: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    for (let column: usize = 0; column < width; column += 16) {
      const at = row * width + column;
      const gate = gates + 4 * row * width + column;
      const dGate = dGates + 4 * row * width + column;
      const input = v128.load(gate);
      const forget = v128.load(gate + width);
      const output = v128.load(gate + 2 * width);
      const proposed = v128.load(gate + 3 * width);
      const state = v128.load(squashed + at);
      const dh = v128.load(dHidden + at);
      const dc = addProduct(v128.load(dCell + at), f32x4.mul(dh, output), tanhSlope(state));
      v128.store(dGate, f32x4.mul(f32x4.mul(dc, proposed), sigmoidSlope(input)));
      v128.store(dGate + width, f32x4.mul(f32x4.mul(dc, v128.load(before + at)), sigmoidSlope(forget)));
      v128.store(dGate + 2 * width, f32x4.mul(f32x4.mul(dh, state), sigmoidSlope(output)));
      v128.store(dGate + 3 * width, f32x4.mul(f32x4.mul(dc, input), tanhSlope(proposed)));
      v128.store(dCell + at, f32x4.mul(dc, forget));
    }
  }
}
