import { userError } from '../../core/errors.js';
import { MINUTE_MS } from '../../core/time.js';
import { MIN_HISTORY_DAYS } from '../data/data-window.js';
import { Axis } from '../data/axis.js';
import type { InputValues } from '../features/channels.js';
import { fillGaps } from '../data/gaps.js';
import { Observations } from '../cleaning/observations.js';
import { addsUpDaily } from '../cleaning/running-totals.js';
import { TargetState } from '../features/target-state.js';
import type { CheckedTrainingRequest } from '../data/requests.js';
import { summarize } from '../data/statistics.js';
import type { Values } from '../data/types.js';
import { describeTarget, planShutdowns } from './describe-target.js';

export interface TrainingSet {
  axis: Axis;
  states: TargetState[];
  knownAhead: string[];
  past: string[];
  inputs: InputValues;
  /** The inputs that add up over the day. */
  runningTotals: string[];
  /** For each target, 1 in the periods that have its value and every input known ahead. */
  usable: Uint8Array[];
  /** For each target, the first period with a day of history before it. */
  firstIssue: number[];
}

const ADVISED_HISTORY_DAYS = 60;

function valueRange(values: Values): [number, number] {
  const present = Array.from(values, (value) => Number.isFinite(value));
  return [present.includes(true) ? present.indexOf(true) : Infinity, present.lastIndexOf(true) + 1];
}

/** From the first value of any target to the last. */
function trainingAxis({ startMs, stepMinutes, timeZone, targets }: CheckedTrainingRequest['data']): Axis {
  const ranges = targets.map(({ values }) => valueRange(values));
  const to = Math.max(...ranges.map(([, end]) => end));
  const from = Math.min(to, ...ranges.map(([start]) => start));
  return new Axis(startMs + from * stepMinutes * MINUTE_MS, stepMinutes, to - from, timeZone);
}

/** PV loggers may write nothing at night, so a third of its periods make a day. */
function daysOf(periods: number, { target, axis }: Pick<TargetState, 'axis'> & { target: { kind: string } }): number {
  return Math.min(axis.length, target.kind === 'PV' ? 3 * periods : periods) / axis.perDay;
}

function checkHistory(name: string, days: number, condition: string): void {
  if (days >= MIN_HISTORY_DAYS - 0.5) return;
  const finding = `"${name}" has ${days.toFixed(1)} days of usable history${condition}`;
  throw userError('MISSING_DATA', `${finding}, and training needs at least ${MIN_HISTORY_DAYS}. Add earlier values.`);
}

export function buildTrainingSet({ data, settings }: CheckedTrainingRequest, warnings: string[]): TrainingSet {
  const axis = trainingAxis(data);
  const cleaning = { off: settings.cleaningOff ?? [], keepsReal: true };
  const observations = new Observations(data, axis, axis.length, cleaning, warnings);
  const { cleaner } = observations;
  const learns = settings.model !== 'PERSISTENCE' && settings.model !== 'VENDOR';
  const observed = data.targets.map((target) => observations.target({ ...target, capacity: target.capacity ?? null }));
  const ahead = learns ? data.knownAhead.map(({ name }) => observations.input(name, true)) : [];
  const states = data.targets.map((target, at) => {
    const { name, kind } = target;
    const own = observed[at]!;
    checkHistory(name, daysOf(summarize(own.cleaned).count, { target, axis }), '');
    const shutdowns = cleaner.applies('SHUTDOWN') ? planShutdowns(kind, own, ahead, axis) : { spans: [] };
    const outcome = 'the model learns how it runs from the other periods (cleaning rule SHUTDOWN)';
    cleaner.warn(name, 'stands still, as in a shutdown,', shutdowns.spans, outcome);
    return new TargetState(
      describeTarget({ ...target, holidays: data.holidays }, own, shutdowns, axis, warnings),
      own,
      axis,
    );
  });
  const usable = states.map(({ actual }) => Uint8Array.from(actual, (value) => Number(!Number.isNaN(value))));

  const inputs = new Map<string, Float64Array>();
  const runningTotals: string[] = [];
  const admit = (name: string, values: Float64Array, knownAhead: boolean): boolean => {
    const { count, deviation } = summarize(values);
    if (deviation === 0 || count < axis.perDay) {
      warnings.push(
        `The input "${name}" ${count < axis.perDay ? 'has almost no history' : 'never changes'}; it is not used.`,
      );
      return false;
    }
    if (addsUpDaily(values, axis.perDay)) {
      runningTotals.push(name);
      warnings.push(`The input "${name}" adds up over the day; the model reads its increase in each period instead.`);
    }
    const filled = knownAhead ? fillGaps(values, axis) : { values, shortGaps: [], longGaps: [] };
    cleaner.warn(name, 'has no value', filled.shortGaps, 'they were filled in from their neighbours');
    cleaner.warn(name, 'has no value', filled.longGaps, 'nothing is learned from them');
    for (const [from, to] of filled.longGaps) usable.forEach((periods) => periods.fill(0, from, to));
    inputs.set(name, filled.values);
    return true;
  };
  const knownAhead = data.knownAhead
    .map(({ name }) => name)
    .filter((name, at) => learns && admit(name, ahead[at]!, true));
  const past = data.past
    .map(({ name }) => name)
    .filter((name) => learns && admit(name, observations.input(name, false), false));

  states.forEach((state, at) => {
    const { name, kind, hasVendorForecast } = state.target;
    const days = daysOf(
      usable[at]!.reduce((count, flag) => count + flag, 0),
      state,
    );
    checkHistory(name, days, ` together with "${knownAhead.join('", "')}"`);
    if (!learns) return;
    if (days < ADVISED_HISTORY_DAYS) {
      warnings.push(
        `"${name}" has only ${Math.round(days)} days of history; expect a weak model below ${ADVISED_HISTORY_DAYS}.`,
      );
    }
    if (kind === 'WIND' && !hasVendorForecast && knownAhead.length === 0) {
      warnings.push(`"${name}" has no weather or vendor forecast; its history alone says little beyond a few hours.`);
    }
  });
  const firstIssue = states.map(({ actual }) => valueRange(actual)[0] + axis.perDay);
  return { axis, states, knownAhead, past, inputs, runningTotals, usable, firstIssue };
}
