import { userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import type { Series } from '../../platform/database.js';
import {
  findCoarserStretch,
  isEnergyUnit,
  optionName,
  parseUnit,
  quote,
  standardUnit,
  unitConverter,
} from '../../tables/index.js';
import { periodStartMs, type Axis } from '../store/axis.js';
import type { Capacity } from './capacities.js';
import type { ChosenColumn } from './choose-columns.js';

/** Conversion may leave a value at capacity a rounding error above it. */
const CAPACITY_TOLERANCE = 1 + 1e-9;

function describeCoarserStretch({ values }: ChosenColumn['column'], axis: Axis): string | undefined {
  const stretch = findCoarserStretch(values);
  if (!stretch) return undefined;
  const from = formatInstant(periodStartMs(axis, stretch.index));
  return `From ${from} there is a value every ${stretch.every * axis.stepMinutes} minutes and not every ${axis.stepMinutes}`;
}

/** The column's unit, the series' unit, and the way from the one to the other. */
export function chooseUnits(
  { column, key, choice }: ChosenColumn,
  series: Series | null,
  { axis, rowOfOtherLength }: { axis: Axis; rowOfOtherLength?: string },
  currency: string,
  warnings: string[],
) {
  const name = quote(column.name);
  const fileUnit = choice.unit === undefined ? column.unit : (parseUnit(choice.unit) ?? choice.unit);
  const unit = series?.unit ?? standardUnit(fileUnit ?? '', currency);
  if (column.unit && fileUnit !== column.unit)
    warnings.push(`The file gives ${name} in ${column.unit}; it is read in "${fileUnit}", as asked.`);
  if (fileUnit === null && unit !== '') {
    const message = `Column ${name} states no unit, and series "${key}" is in ${unit}. Say what the file is in with ${optionName('unit')}.`;
    throw userError('AMBIGUOUS_INPUT', message, 'options.unit');
  }
  const isUnitless = unit === '' && Boolean(fileUnit);
  if (isUnitless) {
    warnings.push(
      `Column ${name} is in ${fileUnit}, but series "${key}" has no unit, so its values are stored as written. To have them converted, use a new series.`,
    );
  }
  const convert = unitConverter(isUnitless ? '' : (fileUnit ?? ''), unit, axis.stepMinutes);
  if (!convert) {
    const message = `Column ${name} is in "${fileUnit}", which cannot be converted to "${unit}", the unit of series "${key}". Use another series.`;
    throw userError('INVALID_INPUT', message, 'columns');
  }
  const otherStep =
    !isUnitless &&
    isEnergyUnit(fileUnit) !== isEnergyUnit(unit) &&
    (rowOfOtherLength ?? describeCoarserStretch(column, axis));
  if (otherStep) {
    const message = `${otherStep}, so the energy in ${name} cannot be related to power. Put each step in a file of its own.`;
    throw userError('AMBIGUOUS_INPUT', message);
  }
  return { fileUnit, unit, convert };
}

/** Warns of values above a capacity, and returns what becomes of a value: itself, or NaN if those are to be dropped. */
export function capacityRule(
  name: string,
  values: Float64Array,
  axis: Axis,
  capacity: Capacity | undefined,
  drop: boolean,
  warnings: string[],
) {
  const isAbove = (value: number) => capacity !== undefined && value > capacity.limit * CAPACITY_TOLERANCE;
  const first = capacity ? values.findIndex(isAbove) : -1;
  if (capacity && first !== -1) {
    const count = values.filter(isAbove).length;
    const outcome = drop
      ? 'They count as missing.'
      : `They are stored as they are; check the unit, or set ${optionName('dropAboveCapacity')}.`;
    warnings.push(
      `${quote(name)} is above ${Number(capacity.limit.toPrecision(12))}, the capacity of ${capacity.of}, in ${count} of its intervals; ` +
        `first at ${formatInstant(periodStartMs(axis, first))} with ${values[first]}. ${outcome}`,
    );
  }
  return (value: number) => (drop && isAbove(value) ? NaN : value);
}
