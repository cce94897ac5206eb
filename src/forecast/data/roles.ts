// Gives the columns of a table the roles that the user left open.
import { findVendorForecast } from './find-vendor.js';
import { coversSpan } from './gaps.js';
import type { Span } from './spans.js';
import type { Input, Target, Values } from './types.js';

export interface StatedRoles {
  stepMinutes: number;
  /** Rows of the table. */
  length: number;
  targets: Target[];
  /** Once the columns of a role are stated, no others take that role. */
  knownAhead?: Input[];
  past?: Input[];
  /** The columns without a stated role. */
  free: Input[];
  /** Left out, a forecast covers the rows after the targets' last value, or else a day. */
  horizonHours?: number;
}

export interface Roles {
  targets: Target[];
  knownAhead: Input[];
  past: Input[];
  /** The first row after the targets' last value. */
  firstOpenRow: number;
  /** Rows of one forecast. */
  periods: number;
  /** What was assumed, by the columns' names, for the caller to tell. */
  assumed: { pastOnly: string[]; endEarly: string[]; patchy: string[]; vendors: { vendor: string; target: string }[] };
}

export const DEFAULT_HORIZON_HOURS = 24;
const MIN_HISTORY_SHARE = 0.8;

const namesOf = (columns: Input[]) => columns.map(({ name }) => name);

/** A column taken as known ahead by default must not cost most of the history, or the forecast, if others can serve. */
function findPatchy(inputs: Input[], targets: Target[], stepMinutes: number, span: Span): Input[] {
  const vendors = targets.flatMap(({ vendorForecast }) => (vendorForecast ? [vendorForecast] : []));
  const history = (values: Values) => Float64Array.from(values).subarray(0, span[0]).filter(Number.isFinite).length;
  const complete = [...vendors, ...inputs.map(({ values }) => values)].filter((values) =>
    coversSpan(values, stepMinutes, span),
  );
  if (complete.length === 0) return [];
  const enough = MIN_HISTORY_SHARE * Math.max(...complete.map(history));
  return inputs.filter(({ values }) => !complete.includes(values) || history(values) < enough);
}

export function inferRoles(stated: StatedRoles): Roles {
  const { stepMinutes, free, horizonHours } = stated;
  const ends = stated.targets.map(({ values }) => 1 + Float64Array.from(values).findLastIndex(Number.isFinite));
  const firstOpenRow = Math.max(...ends);
  const openRows = stated.length - firstOpenRow;
  const periods =
    horizonHours === undefined && openRows > 0
      ? openRows
      : Math.max(1, Math.round(((horizonHours ?? DEFAULT_HORIZON_HOURS) * 60) / stepMinutes));
  const horizon: Span = [firstOpenRow, firstOpenRow + periods];
  const isFilled = ({ values }: Input) =>
    Float64Array.from(values)
      .subarray(...horizon)
      .filter(Number.isFinite).length >
    Math.min(periods, openRows) / 2;

  const pastOnly = stated.past ? [] : free.filter((column) => !isFilled(column));
  let filled = stated.knownAhead ? [] : free.filter(isFilled);
  const vendors: Roles['assumed']['vendors'] = [];
  const targets = stated.targets.map((target) => {
    const vendor = target.vendorForecast ? undefined : findVendorForecast(target.values, filled);
    if (!vendor) return target;
    vendors.push({ vendor: vendor.name, target: target.name });
    filled = filled.filter((input) => input !== vendor);
    return { ...target, vendorForecast: vendor.values };
  });
  const patchy = findPatchy(filled, targets, stepMinutes, horizon);
  const endEarly = namesOf(targets.filter((_, at) => ends[at]! < firstOpenRow));
  return {
    targets,
    knownAhead: stated.knownAhead ?? filled.filter((input) => !patchy.includes(input)),
    past: stated.past ?? pastOnly,
    firstOpenRow,
    periods,
    assumed: { pastOnly: namesOf(pastOnly), endEarly, patchy: namesOf(patchy), vendors },
  };
}
