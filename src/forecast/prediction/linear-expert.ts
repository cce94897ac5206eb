// A regression for each period of a forecast, fitted anew each time to the same forecast on all earlier days.
import { Observations, type Cleaning } from '../cleaning/observations.js';
import { findShutdowns } from '../cleaning/shutdowns.js';
import { Axis } from '../data/axis.js';
import { dataWindow } from '../data/data-window.js';
import { fillGaps } from '../data/gaps.js';
import { without } from '../data/spans.js';
import { summarize } from '../data/statistics.js';
import { standardized } from '../features/channels.js';
import { DayTable } from '../features/day-table.js';
import { EarlierDays, untamed, WEEK_DAYS, withoutSpikes } from '../features/earlier-days.js';
import { publicHolidays } from '../features/special-days.js';
import type { TargetDescription } from '../features/target-description.js';
import { ridgePredictions } from '../models/ridge.js';
import { REPLAY_DAYS } from './replay.js';
import type { ForecastRequest } from './types.js';

/** For each period: its forecast, then those of 1, 2 … days earlier, each by a fit without that day. NaN is none. */
export type LinearForecasts = number[][];

/** Further ahead the last days say too little. */
const LINEAR_REACH_DAYS = 8;
/** A day this old counts 1/e. */
const MEMORY_DAYS = 500;
const PENALTY = 2;
const MIN_DAYS = 21;

export class LinearExpert {
  private readonly observations: Observations;
  /** Each period's place on the local clock, where all days are equally long. */
  private readonly places: Int32Array;
  private readonly issue: number;
  private readonly inputs = new Map<string, Float64Array>();

  constructor(
    private readonly request: ForecastRequest,
    cleaning: Cleaning,
  ) {
    const { model, data, issuedAtMs, startMs } = request;
    const { fromMs, toMs } = dataWindow(model.description, request);
    const axis = Axis.between(Math.max(fromMs, Math.min(data.startMs, startMs)), toMs, model.description);
    this.issue = Math.max(0, Math.floor((Math.min(issuedAtMs, startMs) - axis.startMs) / axis.stepMs));
    // Training has told what is wrong with older values, and the forecast tells it of the recent ones.
    this.observations = new Observations(data, axis, this.issue, cleaning, []);
    const origin = axis.localDay(0);
    this.places = new Int32Array(axis.length).map((_, at) => Math.round((axis.localDay(at) - origin) * axis.perDay));
  }

  forecast(target: TargetDescription): LinearForecasts {
    const { axis } = this.observations;
    const { perDay, length } = axis;
    const { cleaned, vendor } = this.observations.target(target);
    const actual = this.onLocalClock(
      without(cleaned, findShutdowns(cleaned, target.kind, target.runningLevel ?? 0, axis)),
    );
    const vendors = vendor && target.hasVendorForecast ? [this.onLocalClock(vendor)] : [];
    const inputs = target.linearChannels!.map((channel) => this.onLocalClock(this.channel(channel)));
    const needed = [...vendors, ...inputs];
    const earlier = (values: Float64Array) => new EarlierDays(values, perDay);
    const own = earlier(target.usualUnrest ? withoutSpikes(actual, target.usualUnrest, perDay) : actual);
    const series = {
      target: own,
      usualUnrest: target.usualUnrest ?? Math.max(target.spread.own, own.usualUnrest()),
      vendor: vendors.map(earlier)[0] ?? null,
      inputs: inputs.map(earlier),
      holidays: target.holidays ? earlier(this.onLocalClock(publicHolidays(target.holidays, axis))) : null,
    };
    const issue = this.places[this.issue]!;
    const places = [...this.places.subarray(length - this.request.periods)];
    const rows = Math.floor((issue - series.target.first) / perDay) - WEEK_DAYS + 1;
    if (rows < MIN_DAYS) return places.map(() => []);

    const start = Math.min(...places);
    const end = Math.min(actual.length, issue + LINEAR_REACH_DAYS * perDay);
    const table = new DayTable(series, issue, end, rows);
    const fit = {
      roots: table.column((_, row) => Math.exp(-row / MEMORY_DAYS / 2)),
      penalty: PENALTY,
      count: Math.min(rows, REPLAY_DAYS + 1),
    };
    const byPlace: LinearForecasts = [];
    for (let from = start; from < end; from += perDay) {
      const to = Math.min(end, from + perDay);
      const shared = table.ofSpan(from, to);
      for (let index = from; index < to; index++) {
        const { columns, guess } = table.ofPeriod(index);
        const hasInputs = (shift: number) => needed.every((values) => !Number.isNaN(values[index - shift]));
        const targets = table
          .tamedColumn((shift, row) => (row > 0 && hasInputs(shift) ? actual[index - shift]! : NaN))
          .map((value, row) => value - guess[row]!);
        const predictions =
          summarize(targets).count < MIN_DAYS ? [] : ridgePredictions([...columns, ...shared], targets, fit);
        byPlace.push(
          predictions.map((value, row) =>
            hasInputs(row * perDay) ? untamed(value + guess[row]!, table.scales[row]!) : NaN,
          ),
        );
      }
    }
    return places.map((place) => byPlace[place - start] ?? []);
  }

  private channel(place: number): Float64Array {
    const { observations, inputs } = this;
    const channel = this.request.model.description.network!.channels[place]!;
    for (const name of channel.inputs.filter((name) => !inputs.has(name))) {
      const { values, longGaps } = fillGaps(observations.input(name, true), observations.axis);
      inputs.set(name, without(values, longGaps));
    }
    return standardized(channel, inputs);
  }

  /** The hour that the clock skips has no value, and of the one that it repeats the later value stays. */
  private onLocalClock(values: Float64Array): Float64Array {
    const { places } = this;
    const local = new Float64Array(places.reduce((last, place) => Math.max(last, place)) + 1).fill(NaN);
    for (let index = 0; index < values.length; index++)
      if (!Number.isNaN(values[index])) local[places[index]!] = values[index]!;
    return local;
  }
}
