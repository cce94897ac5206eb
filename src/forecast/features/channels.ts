import { clamp } from '../../core/numbers.js';

/** One number a period, made from an input or from the two components of a wind vector. */
export interface Channel {
  inputs: string[];
  knownAhead: boolean;
  transform: keyof typeof TRANSFORMS;
  mean: number;
  deviation: number;
  /** If given, the channel is this curve of its standardised value: one number for each of RESPONSE_KNOTS. */
  response?: number[];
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

export const RESPONSE_KNOTS = 13;

/** Where a standardised value lies among the knots, which are 0.4 apart. */
export const knotOf = (value: number) => clamp(value / 0.4 + (RESPONSE_KNOTS - 1) / 2, 0, RESPONSE_KNOTS - 1);

function responseAt(response: number[], value: number): number {
  const knot = knotOf(value);
  const [below, above] = [response[Math.floor(knot)] ?? NaN, response[Math.ceil(knot)] ?? NaN];
  return below + (knot % 1) * (above - below);
}

export function standardized(channel: Channel, all: InputValues): Float64Array {
  const { mean, deviation, response } = channel;
  return transformed(channel, all).map((raw) => {
    const value = (raw - mean) / deviation;
    return clamp(response ? responseAt(response, value) : value, -FEATURE_LIMIT, FEATURE_LIMIT);
  });
}
