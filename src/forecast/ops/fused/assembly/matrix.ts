import { addProduct } from './vector';

/** Four rows by eight columns: the largest tile whose sums all stay in registers. */
function wideTile(
  c: usize,
  cRow: usize,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  end: usize,
): void {
  const c1 = c + cRow;
  const c2 = c1 + cRow;
  const c3 = c2 + cRow;
  let left0 = v128.load(c);
  let left1 = v128.load(c1);
  let left2 = v128.load(c2);
  let left3 = v128.load(c3);
  let right0 = v128.load(c, 16);
  let right1 = v128.load(c1, 16);
  let right2 = v128.load(c2, 16);
  let right3 = v128.load(c3, 16);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load32_splat(a);
    left0 = addProduct(left0, factor, left);
    right0 = addProduct(right0, factor, right);
    factor = v128.load32_splat(a + aRow);
    left1 = addProduct(left1, factor, left);
    right1 = addProduct(right1, factor, right);
    factor = v128.load32_splat(a + 2 * aRow);
    left2 = addProduct(left2, factor, left);
    right2 = addProduct(right2, factor, right);
    factor = v128.load32_splat(a + 3 * aRow);
    left3 = addProduct(left3, factor, left);
    right3 = addProduct(right3, factor, right);
    a += aColumn;
    b += bRow;
  } while (b < end);
  v128.store(c, left0);
  v128.store(c1, left1);
  v128.store(c2, left2);
  v128.store(c3, left3);
  v128.store(c, right0, 16);
  v128.store(c1, right1, 16);
  v128.store(c2, right2, 16);
  v128.store(c3, right3, 16);
}

function narrowTile(
  c: usize,
  cRow: usize,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  end: usize,
): void {
  let sum0 = v128.load(c);
  let sum1 = v128.load(c + cRow);
  let sum2 = v128.load(c + 2 * cRow);
  let sum3 = v128.load(c + 3 * cRow);
  do {
    const values = v128.load(b);
    sum0 = addProduct(sum0, v128.load32_splat(a), values);
    sum1 = addProduct(sum1, v128.load32_splat(a + aRow), values);
    sum2 = addProduct(sum2, v128.load32_splat(a + 2 * aRow), values);
    sum3 = addProduct(sum3, v128.load32_splat(a + 3 * aRow), values);
    a += aColumn;
    b += bRow;
  } while (b < end);
  v128.store(c, sum0);
  v128.store(c + cRow, sum1);
  v128.store(c + 2 * cRow, sum2);
  v128.store(c + 3 * cRow, sum3);
}

/** Rows of B taken at a time, so that they stay in the first-level cache. */
const DEPTH_BLOCK: usize = 64;

/** C += A·B. A has a stride for its columns too, so it can be read transposed. */
export function multiply(
  c: usize,
  cRow: usize,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  rows: usize,
  width: usize,
  depth: usize,
): void {
  for (let from: usize = 0; from < depth; from += DEPTH_BLOCK) {
    const bFrom = b + from * bRow;
    const bEnd = b + min(depth, from + DEPTH_BLOCK) * bRow;
    for (let row: usize = 0; row < rows;) {
      // In the last few rows a stride of zero has the tile compute one row four times.
      const whole = row + 4 <= rows;
      const cStride = whole ? cRow : 0;
      const aStride = whole ? aRow : 0;
      const cAt = c + row * cRow;
      const aAt = a + row * aRow + from * aColumn;
      let at: usize = 0;
      for (; at + 32 <= width; at += 32) wideTile(cAt + at, cStride, aAt, aStride, aColumn, bFrom + at, bRow, bEnd);
      if (at < width) narrowTile(cAt + at, cStride, aAt, aStride, aColumn, bFrom + at, bRow, bEnd);
      row += whole ? 4 : 1;
    }
  }
}

export function transpose(to: usize, from: usize, fromRow: usize, rows: usize, width: usize): void {
  for (let at: usize = 0; at < width; at += 4) {
    for (let row: usize = 0; row < rows; row++, to += 4) store<f32>(to, load<f32>(from + row * fromRow + at));
  }
}

/** Adds rows to rows. A stride of zero in `to` sums them all into one; in `from` it adds one row to all. */
export function sumRows(to: usize, toRow: usize, from: usize, fromRow: usize, rows: usize, width: usize): void {
  for (let row: usize = 0; row < rows; row++, to += toRow, from += fromRow) {
    for (let at: usize = 0; at < width; at += 16)
      v128.store(to + at, f32x4.add(v128.load(to + at), v128.load(from + at)));
  }
}

export function clear(x: usize, size: usize): void {
  memory.fill(x, 0, size);
}
