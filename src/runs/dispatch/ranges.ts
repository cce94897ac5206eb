import { userError } from '../../core/errors.js';
import { describePeriod, fieldOf } from '../../dispatch/index.js';
import { describeUse, type ProfileValues } from './profile-uses.js';

/** The engine's own tolerance: less than this is rounding, such as that of scale × capacity. */
const TOLERANCE = 1e-6;

/** Meters read a little outside a plant's range. Further out, the unit or the scale is more likely wrong. */
const METER_ERROR_SHARE = 0.05;

type Calendar = Parameters<typeof describePeriod>[0];

/**
 * Keeps a power that has no sign from 0 up to a plant's capacity, and a share from 0 to 1, and says so. A forecast is cut
 * to that range. Values that the user supplied are cut only by a meter's error, and are refused beyond it.
 */
export function withinRange(read: ProfileValues, asset: Record<string, unknown>, calendar: Calendar): ProfileValues {
  const { unit, rule, atMost } = fieldOf(read.assetKind, read.field);
  const isShare = unit === 'share';
  if ((unit !== 'MW' && !isShare) || rule.minValue !== 0) return read;
  const highest = isShare ? 1 : atMost === undefined ? undefined : (asset[atMost] as number);
  const cut = (values: number[]) => values.map((value) => Math.min(Math.max(value, 0), highest ?? Infinity));
  const values = cut(read.values);
  const quantiles = read.quantiles?.map(({ level, values }) => ({ level, values: cut(values) }));
  const excesses = values.map((value, period) => Math.abs(value - read.values[period]!));
  const count = excesses.filter((excess) => excess > TOLERANCE).length;
  if (count === 0) return { ...read, values, quantiles };

  const worst = excesses.indexOf(Math.max(...excesses));
  const { series, forecast } = read.profile;
  const figure = (value: number) => `${Number(value.toPrecision(7))}${isShare ? '' : ' MW'}`;
  const range =
    highest === undefined ? 'below 0' : `outside 0 to ${isShare ? '' : 'its capacity of '}${figure(highest)}`;
  const finding =
    `${describeUse(read)}: ${forecast ? 'the forecast of ' : ''}series "${series}" is ${range} in ${count} of ` +
    `${values.length} periods, furthest with ${figure(read.values[worst]!)} in ${describePeriod(calendar, worst)}.`;
  if (!forecast && excesses[worst]! > METER_ERROR_SHARE * (highest ?? 0)) {
    const fields = isShare ? 'scale or offset' : 'scale, offset or capacity';
    throw userError('INVALID_INPUT', `${finding} Correct the series, or the asset's ${fields}.`);
  }
  return {
    ...read,
    values,
    quantiles,
    warnings: [...read.warnings, `${finding} The plan takes the nearest limit there.`],
  };
}
