import { userError } from '../../core/errors.js';
import type { Axis } from '../data/axis.js';
import { findShutdowns, foretells, runningLevelOf } from '../cleaning/shutdowns.js';
import { MIN_HISTORY_DAYS } from '../data/data-window.js';
import { without, type Span } from '../data/spans.js';
import { isSigned, type TargetObservations } from '../cleaning/observations.js';
import { EarlierDays } from '../features/earlier-days.js';
import { Profile } from '../features/profile.js';
import { referenceErrors } from '../features/recent-errors.js';
import { findSpecialDays } from '../features/special-days.js';
import type { TargetDescription } from '../features/target-description.js';
import type { TargetKind } from '../data/settings.js';
import { summarize } from '../data/statistics.js';
import type { Target } from '../data/types.js';

interface Shutdowns {
  runningLevel?: number;
  spans: Span[];
}

const MIN_VENDOR_DAYS = 3;
/** Of the peak. Keeps a perfectly regular series from being divided by zero. */
const MIN_SPREAD = 1e-3;
const MAX_NIGHT_ENERGY = 0.03;

/** A wrong position or time zone would set real output to zero. */
function checkPosition(name: string, profile: Profile): void {
  const { actual } = profile;
  const atNight = summarize(actual.map((value, index) => value * Number(profile.isNight(index, index, NaN)))).mean;
  const share = atNight / summarize(actual).mean;
  if (!(share > MAX_NIGHT_ENERGY)) return;
  const finding = `"${name}" makes ${Math.round(100 * share)}% of its energy while the sun is down at its position`;
  throw userError(
    'INVALID_INPUT',
    `${finding}. Check its latitude, longitude and time zone, or leave the position out.`,
  );
}

/**
 * Shutdowns are set apart unless too little else would be left, or an input known ahead announces them: then a network
 * learns them like any other period.
 */
export function planShutdowns(
  kind: TargetKind,
  { cleaned, vendor }: TargetObservations,
  knownAhead: Float64Array[],
  axis: Axis,
): Shutdowns {
  const runningLevel = runningLevelOf(cleaned);
  const spans = findShutdowns(cleaned, kind, runningLevel, axis);
  if (spans.length === 0) return { runningLevel, spans };
  const isForetold = [...knownAhead, ...(vendor ? [vendor] : [])].some((input) => foretells(input, spans));
  const leavesEnough = summarize(without(cleaned, spans)).count >= MIN_HISTORY_DAYS * axis.perDay;
  return leavesEnough && !isForetold ? { runningLevel, spans } : { spans: [] };
}

/** Everything that is learned about a target before any network is trained. */
export function describeTarget(
  target: Target & { holidays?: string },
  observed: TargetObservations,
  { runningLevel, spans }: Shutdowns,
  axis: Axis,
  warnings: string[],
): TargetDescription {
  const { name, kind, capacity = null, latitude, longitude, tiltDegrees, azimuthDegrees } = target;
  const { cleaned, vendor } = observed;
  const actual = without(cleaned, spans);
  const summary = summarize(actual);
  const peak = summary.peak || 1;
  const position = latitude === undefined || longitude === undefined ? null : { latitude, longitude };
  const isTilted = tiltDegrees !== undefined && azimuthDegrees !== undefined;
  const isOriented = isTilted && kind === 'PV' && position !== null;
  if (isTilted && !isOriented) {
    warnings.push(`The tilt and azimuth of "${name}" are not used; they serve PV with a latitude and a longitude.`);
  }
  const holidays = kind === 'LOAD' || kind === 'PRICE' ? target.holidays : undefined;
  const facts = {
    name,
    kind,
    capacity,
    position,
    ...(isOriented && { orientation: { tiltDegrees, azimuthDegrees } }),
    ...(holidays && { holidays }),
    specialDays: kind === 'LOAD' ? findSpecialDays(cleaned, axis, holidays) : null,
    peak,
    mean: summary.mean,
  };
  const profile = new Profile(facts, actual, axis);
  if (kind === 'PV' && position) checkPosition(name, profile);

  // The first day has no history to be compared with.
  const errorsOf = (reference: Float64Array | null) =>
    summarize(referenceErrors(profile, reference).subarray(axis.perDay));
  const spreadOf = ({ mean, deviation }: { mean: number; deviation: number }) =>
    Math.max(MIN_SPREAD * peak, Math.hypot(mean, deviation));
  const vendorErrors = vendor && errorsOf(vendor);
  const hasVendorForecast = vendorErrors !== null && vendorErrors.count >= MIN_VENDOR_DAYS * axis.perDay;
  if (vendor && !hasVendorForecast) {
    warnings.push(
      `The vendor's forecast of "${name}" covers less than ${MIN_VENDOR_DAYS} days of its history; it is not used.`,
    );
  }
  const own = spreadOf(errorsOf(null));
  return {
    ...facts,
    hasVendorForecast,
    signed: isSigned(kind, observed),
    runningLevel,
    ...(kind === 'PRICE' && {
      usualUnrest: Math.max(MIN_SPREAD * peak, new EarlierDays(actual, axis.perDay).usualUnrest()),
    }),
    deviation: Math.max(MIN_SPREAD * peak, summary.deviation),
    spread: { own, vendor: hasVendorForecast ? spreadOf(vendorErrors) : own },

    channels: [],
    widening: 1,
    errorQuantiles: null,
  };
}
