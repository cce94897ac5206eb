import { userError } from '../../core/errors.js';
import type { TargetKind } from '../settings.js';
import { summarize } from '../statistics.js';
import type { ForecastData, Target } from '../types.js';
import type { Axis } from './axis.js';
import { Cleaner, spansWhere } from './cleaning.js';

export interface TargetObservations {
  actual: Float64Array;
  vendor: Float64Array | null;
}

interface TargetFacts {
  name: string;
  kind: TargetKind;
  capacity: number | null;
  /** From training, once there has been one. */
  peak?: number;
}

/**
 * The only reader of a caller's arrays. It copies them onto the axis and cuts what is measured off at `issue`, the
 * first period that had not ended at the issue time, before anything else looks at them.
 */
export class Observations {
  readonly cleaner: Cleaner;

  constructor(
    private readonly data: ForecastData,
    readonly axis: Axis,
    private readonly issue: number,
    warnings: string[],
  ) {
    this.cleaner = new Cleaner(axis, warnings);
  }

  target({ name, kind, capacity, peak }: TargetFacts): TargetObservations {
    const { axis, cleaner, data, issue } = this;
    const target = this.find<Target>(data.targets, name, 'target');
    const actual = axis.take(target.values, data.startMs, issue);
    const gaps = spansWhere(issue, (index) => Number.isNaN(actual[index])).filter(
      ([from, to]) => from > 0 && to < issue,
    );
    cleaner.warn(name, 'has no value', gaps, 'they are left out');
    cleaner.discardSentinels(name, actual, kind);
    cleaner.discardImpossible(name, actual, kind, capacity);
    cleaner.discardSpikes(name, actual, kind, capacity ?? peak);
    const curtailed = axis.take(target.curtailed, data.startMs, issue);
    cleaner.discard(
      name,
      actual,
      'was curtailed',
      spansWhere(issue, (index) => curtailed[index]! > 0),
    );
    cleaner.discardStuck(name, actual, kind, peak ?? summarize(actual).peak);

    if (!target.vendorForecast) return { actual, vendor: null };
    const vendor = axis.take(target.vendorForecast, data.startMs);
    const vendorName = `${name} (vendor forecast)`;
    cleaner.discardSentinels(vendorName, vendor, kind);
    cleaner.discardImpossible(vendorName, vendor, kind, capacity);
    cleaner.discardSpikes(vendorName, vendor, kind, capacity ?? peak);
    cleaner.reportStuckInput(vendorName, vendor);
    return { actual, vendor };
  }

  input(name: string, knownAhead: boolean): Float64Array {
    const { axis, cleaner, data } = this;
    const input = this.find((knownAhead ? data.knownAhead : data.past) ?? [], name, 'input');
    const values = axis.take(input.values, data.startMs, knownAhead ? axis.length : this.issue);
    cleaner.discardSentinels(name, values);
    cleaner.discardSpikes(name, values);
    cleaner.reportStuckInput(name, values);
    return values;
  }

  private find<Series extends { name: string }>(all: Series[], name: string, role: string): Series {
    const found = all.find((series) => series.name === name);
    if (!found) throw userError('MISSING_DATA', `The model reads the ${role} "${name}", which the data does not hold.`);
    return found;
  }
}
