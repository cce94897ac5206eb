export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function sumLanes(x: v128): f32 {
  return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
}

/** 2^x as 2^round(x) times a series in the remainder; the relative error is below 4e-6. */
export function exp2(x: v128): v128 {
  const bounded = f32x4.pmin(f32x4.pmax(x, f32x4.splat(-40)), f32x4.splat(40));
  // Adding 1.5·2^23 leaves the rounded value in the low bits.
  const magic = f32x4.splat(12582912);
  const shifted = f32x4.add(bounded, magic);
  const rest = f32x4.sub(bounded, f32x4.sub(shifted, magic));
  let series = addProduct(f32x4.splat(0.009618129), rest, f32x4.splat(0.001333356));
  series = addProduct(f32x4.splat(0.05550411), rest, series);
  series = addProduct(f32x4.splat(0.2402265), rest, series);
  series = addProduct(f32x4.splat(0.6931472), rest, series);
  series = addProduct(f32x4.splat(1), rest, series);
  return i32x4.add(series, i32x4.shl(shifted, 23));
}

export function sigmoidOf(x: v128): v128 {
  const one = f32x4.splat(1);
  return f32x4.div(one, f32x4.add(one, exp2(f32x4.mul(x, f32x4.splat(-1.442695)))));
}

export function tanhOf(x: v128): v128 {
  const one = f32x4.splat(1);
  const power = exp2(f32x4.mul(x, f32x4.splat(2.88539)));
  return f32x4.div(f32x4.sub(power, one), f32x4.add(power, one));
}

/** The slopes are written in terms of the function's output. */
export function sigmoidSlope(y: v128): v128 {
  return f32x4.sub(y, f32x4.mul(y, y));
}

export function tanhSlope(y: v128): v128 {
  return f32x4.sub(f32x4.splat(1), f32x4.mul(y, y));
}
