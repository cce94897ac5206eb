// Says what a forecast lacks: a warning where the model can do without it, an error where it cannot.
import { userError } from '../../core/errors.js';
import { LOOKBACK_DAYS } from '../data/data-window.js';
import { FEATURE_LIMIT, transformed, type InputValues } from '../features/channels.js';
import { spansWhere, type Span } from '../data/spans.js';
import { fillGaps } from '../data/gaps.js';
import type { Observations } from '../cleaning/observations.js';
import { freshStandstill } from '../cleaning/shutdowns.js';
import type { TargetState } from '../features/target-state.js';
import type { ModelDescription } from './model-description.js';
import { summarize } from '../data/statistics.js';
import type { Task } from './fitted-quantiles.js';

type Periods = Omit<Task, 'target'>;

const STALE_HOURS = 48;
const SHORT_HISTORY_DAYS = 5;
const HOLIDAY_SHARE = 0.93;
const OUTGROWN = 2;

function within(spans: Span[], start: number): Span[] {
  return spans.filter(([, to]) => to > start).map(([from, to]) => [Math.max(from, start), to]);
}

export function readInputs(
  model: ModelDescription,
  source: Observations,
  { issue, start }: Periods,
  warnings: string[],
): { inputs: InputValues; hasInputs: Uint8Array } {
  const { axis, cleaner } = source;
  const inputs = new Map<string, Float64Array>();
  const hasInputs = new Uint8Array(axis.length).fill(1);
  for (const name of model.knownAhead) {
    const { values, shortGaps, longGaps } = fillGaps(source.input(name, true), axis);
    const missing = within(longGaps, start);
    if (missing.length > 0) {
      const cure = 'Supply it for every period of the forecast, or train a model without it.';
      throw userError('MISSING_DATA', `The input "${name}" is missing in ${cleaner.describe(missing)}. ${cure}`);
    }
    cleaner.warn(name, 'has no value', within(shortGaps, start), 'they were filled in from their neighbours');
    for (const gap of longGaps) hasInputs.fill(0, ...gap);
    inputs.set(name, values);
  }
  for (const name of model.past) {
    const values = source.input(name, false);
    if (summarize(values.subarray(issue - STALE_HOURS * axis.perHour)).count === 0) {
      warnings.push(
        `"${name}" has no value in the ${STALE_HOURS} hours before the issue time; the forecast does without it.`,
      );
    }
    inputs.set(name, values);
  }
  for (const channel of model.network?.channels.filter(({ knownAhead }) => knownAhead) ?? []) {
    const { mean } = summarize(transformed(channel, inputs).subarray(start));
    if (Math.abs(mean - channel.mean) <= FEATURE_LIMIT * channel.deviation) continue;
    warnings.push(`"${channel.inputs.join('" and "')}" is far from all that the model was trained on; check its unit.`);
  }
  return { inputs, hasInputs };
}

/** Findings about a target's own recent values that weaken a forecast without preventing it. */
function historyWarnings({ target, actual, lastKnown, axis }: TargetState, issue: number, before: string): string[] {
  const { name, kind, peak } = target;
  const last = lastKnown[issue - 1]!;
  if (last < 0) return [`"${name}" has no usable value ${before}; the forecast rests on the inputs known ahead.`];
  const recent = summarize(actual);
  const findings: [boolean, string][] = [
    [
      issue - last > STALE_HOURS * axis.perHour,
      `The last usable value of "${name}" is from ${axis.label(last)}; newer ones would sharpen the forecast.`,
    ],
    [
      kind !== 'WIND' && recent.count < SHORT_HISTORY_DAYS * axis.perDay * (kind === 'PV' ? 0.3 : 1),
      `"${name}" has few usable values ${before}; the forecast is less sure than its band says.`,
    ],
    [
      kind === 'PV' && recent.max <= 0,
      `"${name}" shows no output ${before}, so a forecast near zero follows; check the plant and its meter.`,
    ],
    [
      kind !== 'PRICE' && recent.peak > OUTGROWN * peak,
      `"${name}" has reached ${recent.peak}, against ${peak} in training; check its unit, or train again.`,
    ],
  ];
  return findings.filter(([holds]) => holds).map(([, warning]) => warning);
}

export function checkTarget(
  model: ModelDescription,
  state: TargetState,
  { axis, cleaner }: Observations,
  { issue, start }: Periods,
  warnings: string[],
): void {
  const { name, kind, hasVendorForecast } = state.target;
  const periodsWhere = (holds: (index: number) => boolean) =>
    spansWhere(axis.length, (index) => index >= start && holds(index));
  const lacksVendor = (index: number) => !hasVendorForecast || Number.isNaN(state.vendor?.[index] ?? NaN);
  const lacksHistory = (index: number) => Number.isNaN(state.persistence(index, issue));
  const withoutVendor = periodsWhere(lacksVendor);
  if (state.shutdown) {
    const outcome = model.network
      ? 'the forecast assumes that this goes on, and only its outer quantiles allow for a restart'
      : `${model.kind} does not allow for that`;
    warnings.push(
      `"${name}" has stood still since ${axis.label(state.shutdown[0])} or earlier, as in a shutdown; ${outcome}. ` +
        'If its meter failed, remove those values (cleaning rule SHUTDOWN).',
    );
    if (model.network) return;
  }
  const stillSince = state.shutdown
    ? undefined
    : freshStandstill(state.cleaned, kind, state.target.runningLevel ?? 0, axis);
  if (stillSince !== undefined) {
    warnings.push(
      `"${name}" has stood still since ${axis.label(stillSince)}, too briefly to count as a shutdown. The forecast takes that for ` +
        `${kind === 'LOAD' ? 'a holiday' : 'the weather'}; if the plant stays down, it is too high.`,
    );
  }
  if (model.kind === 'VENDOR') {
    if (withoutVendor.length === 0) return;
    const finding = `The vendor's forecast of "${name}" is missing in ${cleaner.describe(withoutVendor)}`;
    throw userError('MISSING_DATA', `${finding}. Supply it, or choose another model.`);
  }

  const before = `in the ${LOOKBACK_DAYS} days before ${axis.label(issue)}`;
  const hasOtherGround = withoutVendor.length === 0 || (kind === 'WIND' && model.knownAhead.length > 0);
  const isUnfounded = model.network
    ? state.lastKnown[issue - 1]! < 0 && !hasOtherGround
    : periodsWhere(lacksHistory).length > 0;
  if (isUnfounded) {
    throw userError(
      'MISSING_DATA',
      `"${name}" has too few usable values ${before} to forecast from. Add its recent values.`,
    );
  }
  if (!state.shutdown) warnings.push(...historyWarnings(state, issue, before));
  if (!model.network) {
    const doubted = periodsWhere((index) => Number.isNaN(state.cleaned[state.repeatedPeriod(index, issue)]));
    cleaner.warn(name, 'is forecast from a doubtful value', doubted, 'persistence repeats what was measured');
    return;
  }

  if (hasVendorForecast) {
    cleaner.warn(name, "lacks its vendor's forecast", withoutVendor, 'they are forecast without it, and less well');
  }
  const unseen = periodsWhere((index) => kind !== 'WIND' && lacksVendor(index) && lacksHistory(index));
  cleaner.warn(name, 'has no recent value for the time of day', unseen, 'do not rely on them');
  const holidays = periodsWhere((index) => lacksVendor(index) && state.profile.holidayShare[index]! < HOLIDAY_SHARE);
  const reason = state.target.holidays
    ? 'it is a public holiday, or the load was low on this day in earlier years'
    : 'it was low on this date in earlier years, as on a holiday';
  cleaner.warn(name, 'is expected to be low', holidays, reason);
}
