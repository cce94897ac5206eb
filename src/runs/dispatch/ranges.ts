import { userError } from '../../core/errors.js';
import { describePeriod, fieldOf } from '../../dispatch/index.js';
import { describeUse, type ProfileValues } from './profile-uses.js';

/** The engine's own tolerance: less than this is rounding, such as that of scale × capacity. */
const TOLERANCE_MW = 1e-6;

/** Meters read a little outside a plant's range. Further out, the unit or the scale is more likely wrong. */
const METER_ERROR_SHARE = 0.05;

type Calendar = Parameters<typeof describePeriod>[0];

const megawatts = (value: number) => `${Number(value.toPrecision(7))} MW`;

/**
 * Keeps a power that has no sign from 0 up to a plant's capacity, and says so. A forecast is cut to that range. Values that the user
 * supplied are cut only by a meter's error, and are refused beyond it.
 */
export function withinRange(read: ProfileValues, asset: Record<string, unknown>, calendar: Calendar): ProfileValues {
  const { unit, rule, atMost } = fieldOf(read.assetKind, read.field);
  if (unit !== 'MW' || rule.minValue !== 0) return read;
  const capacityMw = atMost === undefined ? undefined : (asset[atMost] as number);
  const cut = (values: number[]) => values.map((value) => Math.min(Math.max(value, 0), capacityMw ?? Infinity));
  const values = cut(read.values);
  const quantiles = read.quantiles?.map(({ level, values }) => ({ level, values: cut(values) }));
  const excessMw = values.map((value, period) => Math.abs(value - read.values[period]!));
  const count = excessMw.filter((excess) => excess > TOLERANCE_MW).length;
  if (count === 0) return { ...read, values, quantiles };

  const worst = excessMw.indexOf(Math.max(...excessMw));
  const { series, forecast } = read.profile;
  const range = capacityMw === undefined ? 'below 0' : `outside 0 to its capacity of ${megawatts(capacityMw)}`;
  const finding =
    `${describeUse(read)}: ${forecast ? 'the forecast of ' : ''}series "${series}" is ${range} in ${count} of ` +
    `${values.length} periods, furthest with ${megawatts(read.values[worst]!)} in ${describePeriod(calendar, worst)}.`;
  if (!forecast && excessMw[worst]! > METER_ERROR_SHARE * (capacityMw ?? 0)) {
    throw userError('INVALID_INPUT', `${finding} Correct the series, or the asset's scale, offset or capacity.`);
  }
  return {
    ...read,
    values,
    quantiles,
    warnings: [...read.warnings, `${finding} The plan takes the nearest limit there.`],
  };
}
