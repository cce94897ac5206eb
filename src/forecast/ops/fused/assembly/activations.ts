// Each works in place. A backward pass turns the gradient of the output into that of the input.
import { addProduct, exp2, sumLanes, tanhOf, tanhSlope } from './vector';

export function relu(x: usize, size: usize): void {
  for (const end = x + size; x < end; x += 16) v128.store(x, f32x4.pmax(v128.load(x), f32x4.splat(0)));
}

export function reluBackward(gradient: usize, y: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += 16) {
    v128.store(gradient + at, v128.and(v128.load(gradient + at), f32x4.gt(v128.load(y + at), f32x4.splat(0))));
  }
}

export function tanh(x: usize, size: usize): void {
  for (const end = x + size; x < end; x += 16) v128.store(x, tanhOf(v128.load(x)));
}

export function tanhBackward(gradient: usize, y: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += 16) {
    v128.store(gradient + at, f32x4.mul(v128.load(gradient + at), tanhSlope(v128.load(y + at))));
  }
}

/** to = factor · a ⊙ b */
export function scaleProduct(to: usize, a: usize, b: usize, factor: f32, size: usize): void {
  const factors = f32x4.splat(factor);
  for (let at: usize = 0; at < size; at += 16) {
    v128.store(to + at, f32x4.mul(factors, f32x4.mul(v128.load(a + at), v128.load(b + at))));
  }
}

/** Softmax of factor · x along each row. */
export function softmax(x: usize, factor: f32, rows: usize, width: usize): void {
  const factors = f32x4.splat(factor * 1.442695);
  for (const last = x + rows * width; x < last; x += width) {
    const end = x + width;
    let peak = v128.load(x);
    for (let at = x; at < end; at += 16) peak = f32x4.pmax(peak, v128.load(at));
    peak = f32x4.pmax(peak, v128.shuffle<f32>(peak, peak, 2, 3, 0, 1));
    peak = f32x4.pmax(peak, v128.shuffle<f32>(peak, peak, 1, 0, 3, 2));
    let sum = f32x4.splat(0);
    for (let at = x; at < end; at += 16) {
      const power = exp2(f32x4.mul(factors, f32x4.sub(v128.load(at), peak)));
      v128.store(at, power);
      sum = f32x4.add(sum, power);
    }
    const share = f32x4.splat(1 / sumLanes(sum));
    for (let at = x; at < end; at += 16) v128.store(at, f32x4.mul(v128.load(at), share));
  }
}

export function softmaxBackward(gradient: usize, y: usize, factor: f32, rows: usize, width: usize): void {
  const factors = f32x4.splat(factor);
  for (let row: usize = 0; row < rows; row++, gradient += width, y += width) {
    let sum = f32x4.splat(0);
    for (let at: usize = 0; at < width; at += 16) sum = addProduct(sum, v128.load(gradient + at), v128.load(y + at));
    const mean = f32x4.splat(sumLanes(sum));
    for (let at: usize = 0; at < width; at += 16) {
      const centred = f32x4.sub(v128.load(gradient + at), mean);
      v128.store(gradient + at, f32x4.mul(f32x4.mul(factors, v128.load(y + at)), centred));
    }
  }
}
