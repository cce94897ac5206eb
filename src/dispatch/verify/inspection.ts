import { MINUTE_MS } from '../../core/time.js';
import { describePeriod, periodStart } from '../parts/calendar.js';
import type { CaseFile } from '../case/case-file.js';
import type { Outage } from '../fields/common.js';
import { instantMs, type PerPeriodValue } from '../fields/rules.js';
import { COST_CAUSES, inEveryCategory, type CostCategory, type Rule } from '../result/names.js';
import type { CostBreakdown } from '../result/result.js';
import type { Schedule } from '../result/schedule.js';

/** Limits hold to this many MW, or MWh for energy. */
export const TOLERANCE = 1e-6;
const MAX_VIOLATIONS = 100;

export interface Violation {
  rule: Rule;
  /** Absent for a rule of the whole plant. */
  key?: string;
  period?: number;
  message: string;
}

export function valueAt(value: PerPeriodValue | undefined, period: number): number {
  return typeof value === 'object' ? value[period]! : (value ?? 0);
}

export function outageFlags(caseFile: CaseFile, outages: Outage[] = []): boolean[] {
  const stepMs = caseFile.stepMinutes * MINUTE_MS;
  const firstMs = outages.length > 0 ? instantMs(caseFile.start) : 0;
  const spans = outages.map(({ start, end }) => [instantMs(start) - firstMs, instantMs(end) - firstMs] as const);
  return new Array<boolean>(caseFile.periods)
    .fill(false)
    .map((_, t) => spans.some(([fromMs, toMs]) => fromMs < (t + 1) * stepMs && toMs > t * stepMs));
}

export function figure(value: number): string {
  return String(Number(value.toPrecision(8)));
}

/** What the checks of one schedule have found so far: breaches, costs, and each period's supply and reserve. */
export class Inspection {
  readonly violations: Violation[] = [];
  readonly hours: number;
  readonly supplyMw: number[];
  /** What the loads ask for, less what is interrupted. */
  readonly demandMw: number[];
  readonly requiredReserveMw: number[];
  readonly reserveMw: number[];
  private readonly dates: string[] = [];
  private readonly places = new Map<string, Inspection>();
  private readonly byCategory = inEveryCategory({});
  private readonly byAsset = new Map<string, CostBreakdown['byAsset'][number]>();

  constructor(
    readonly caseFile: CaseFile,
    readonly schedule: Schedule,
    /** Whether the schedule was made for this case's numbers. */
    readonly isPlan = true,
  ) {
    this.hours = caseFile.stepMinutes / 60;
    this.supplyMw = new Array<number>(caseFile.periods).fill(0);
    this.reserveMw = [...this.supplyMw];
    this.demandMw = [...this.supplyMw];
    this.requiredReserveMw = [...this.supplyMw];
  }

  /** The same inspection, with the supply, demand and reserve behind one site or link. */
  behind(place: string | undefined): Inspection {
    if (place === undefined) return this;
    if (!this.places.has(place)) {
      const none = () => this.supplyMw.map(() => 0);
      const sums = { supplyMw: none(), demandMw: none(), reserveMw: none() };
      this.places.set(place, Object.assign(Object.create(this) as Inspection, sums));
    }
    return this.places.get(place)!;
  }

  /** The local day on which a period starts, as YYYY-MM-DD. */
  dateOf(period: number): string {
    return (this.dates[period] ??= periodStart(this.caseFile, period).toISODate()!);
  }

  breach(rule: Rule, key: string | undefined, period: number, fault: string): void {
    if (this.violations.length >= MAX_VIOLATIONS) return;
    const message = `${key === undefined ? '' : `"${key}": `}${fault} in ${describePeriod(this.caseFile, period)}`;
    this.violations.push({ rule, key, period, message });
  }

  /** Checks of one asset. Each is written so that NaN fails it. */
  limitsOf(key: string | undefined) {
    return (rule: Rule, period: number, what: string, value: number, lowest: number, highest: number): void => {
      if (!(value >= lowest - TOLERANCE)) {
        this.breach(rule, key, period, `${what} is ${figure(value)}, below ${figure(lowest)},`);
      } else if (!(value <= highest + TOLERANCE)) {
        this.breach(rule, key, period, `${what} is ${figure(value)}, above ${figure(highest)},`);
      }
    };
  }

  book(key: string, category: CostCategory, amount: number): void {
    let asset = this.byAsset.get(key);
    if (!asset) this.byAsset.set(key, (asset = { key, cash: 0, penalties: 0 }));
    asset[COST_CAUSES[category].isPenalty ? 'penalties' : 'cash'] += amount;
    this.byCategory[category] += amount;
  }

  costs(): CostBreakdown {
    const byAsset = [...this.byAsset.values()];
    return {
      cash: byAsset.reduce((sum, asset) => sum + asset.cash, 0),
      penalties: byAsset.reduce((sum, asset) => sum + asset.penalties, 0),
      byCategory: this.byCategory,
      byAsset,
    };
  }
}
