import { clamp } from '../../core/numbers.js';

/** One number a period, made from an input or from the two components of a wind vector. */
export interface Channel {
  inputs: string[];
  knownAhead: boolean;
  transform: keyof typeof TRANSFORMS;
  mean: number;
  deviation: number;
  /** Factor on the standardised value. */
  gain?: number;
}

export type InputValues = ReadonlyMap<string, Float64Array>;

const RADIANS = Math.PI / 180;
const CALM = 1e-9;

/** Standardised values are held within this, so that one wild value cannot swamp the network. */
export const FEATURE_LIMIT = 6;

const speed = (u: number, v: number) => Math.sqrt(u * u + v * v);

const TRANSFORMS = {
  value: (value: number) => value,
  // Of a total that starts again each day. A slight fall is rounding.
  increase: (total: number, before: number) => (total < 0.98 * before ? total : Math.max(0, total - before)),
  sine: (degrees: number) => Math.sin(degrees * RADIANS),
  cosine: (degrees: number) => Math.cos(degrees * RADIANS),
  speed,
  eastward: (u: number, v: number) => u / Math.max(CALM, speed(u, v)),
  northward: (u: number, v: number) => v / Math.max(CALM, speed(u, v)),
};

export function transformed(
  { inputs, transform }: Pick<Channel, 'inputs' | 'transform'>,
  all: InputValues,
): Float64Array {
  const [first, second] = inputs.map((name) => all.get(name));
  if (transform === 'increase')
    return first!.map((total, index) => TRANSFORMS.increase(total, first![index - 1] ?? total));
  return first!.map((value, index) => TRANSFORMS[transform](value, second?.[index] ?? 0));
}

export function standardized(channel: Channel, all: InputValues): Float64Array {
  return transformed(channel, all).map(
    (value) => (channel.gain ?? 1) * clamp((value - channel.mean) / channel.deviation, -FEATURE_LIMIT, FEATURE_LIMIT),
  );
}
