import { userError } from '../../core/errors.js';
import type { TargetKind } from '../data/settings.js';
import { summarize } from '../data/statistics.js';
import type { ForecastData, Target } from '../data/types.js';
import type { Axis } from '../data/axis.js';
import { spansWhere, without } from '../data/spans.js';
import { Cleaner, type Cleaning } from './cleaner.js';

export type { Cleaning };

export interface TargetObservations {
  /** Every value that is one: all but marks for "no value" and curtailed periods. */
  measured: Float64Array;
  /** Without those that cannot be. */
  cleaned: Float64Array;
  vendor: Float64Array | null;
}

/** Prices can be negative, and so can a load that is net of generation. */
export function isSigned(kind: TargetKind, { cleaned, vendor }: TargetObservations): boolean {
  return (
    kind === 'PRICE' || (kind === 'LOAD' && [cleaned, vendor].some((values) => values?.some((value) => value < 0)))
  );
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
    private readonly cleaning: Cleaning,
    warnings: string[],
  ) {
    this.cleaner = new Cleaner(axis, cleaning, warnings);
  }

  target({ name, kind, capacity, peak }: TargetFacts): TargetObservations {
    const { axis, cleaner, data, issue } = this;
    const target = this.find<Target>(data.targets, name, 'target');
    const cleaned = axis.take(target.values, data.startMs, issue);
    const gaps = spansWhere(issue, (index) => Number.isNaN(cleaned[index])).filter(
      ([from, to]) => from > 0 && to < issue,
    );
    cleaner.warn(name, 'has no value', gaps, 'they are left out');
    cleaner.discardSentinels(name, cleaned, kind);
    const outOfService = axis.take(target.outOfService, data.startMs, issue);
    cleaner.discard(
      name,
      cleaned,
      'was out of service',
      spansWhere(issue, (index) => outOfService[index]! > 0),
    );
    const curtailed = axis.take(target.curtailed, data.startMs, issue);
    const heldDown = spansWhere(issue, (index) => curtailed[index]! > 0);
    const measured = this.cleaning.keepsReal ? without(cleaned, heldDown) : cleaned;
    cleaner.discardImpossible(name, cleaned, kind, capacity);
    cleaner.discardSpikes(name, cleaned, kind, capacity ?? peak);
    cleaner.discard(name, cleaned, 'was curtailed', heldDown);
    cleaner.discardStuck(name, cleaned, kind, peak ?? summarize(cleaned).peak);

    if (!target.vendorForecast) return { measured, cleaned, vendor: null };
    const vendor = axis.take(target.vendorForecast, data.startMs);
    const vendorName = `${name} (vendor forecast)`;
    cleaner.discardSentinels(vendorName, vendor, kind);
    cleaner.discardImpossible(vendorName, vendor, kind, capacity);
    cleaner.discardSpikes(vendorName, vendor, kind, capacity ?? peak);
    cleaner.reportStuckInput(vendorName, vendor, kind);
    return { measured, cleaned, vendor };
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
