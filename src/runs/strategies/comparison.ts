import { max, mean, median, min, sampleStandardDeviation, sum } from 'simple-statistics';
import { SETTLEMENT_TOTALS, type SettlementTotals } from '../../dispatch/index.js';
import type { PlannedStrategy } from './start.js';

export type Strategy = PlannedStrategy | 'HINDSIGHT';

/** A figure over the days of a study. */
export interface DailyFigure {
  byDay: number[];
  total: number;
  mean: number;
  /** Null for a single day, as is the standard error. */
  standardDeviation: number | null;
  standardError: number | null;
  min: number;
  median: number;
  max: number;
}

export interface StrategyOutcome {
  strategy: Strategy;
  realisedCost: DailyFigure;
  curtailedMwh: DailyFigure;
  /** Null for hindsight, as are the next two. */
  imbalanceMwh: DailyFigure | null;
  unservedMwh: DailyFigure | null;
  storageShortfallCost: DailyFigure | null;
  savingOverForecast: DailyFigure;
  /** Null where the baseline is no dearer than hindsight. */
  shareClosedFromPersistence: number | null;
  shareClosedFromForecast: number | null;
  /** Null in a study without bids. */
  savingOverFixedPosition: DailyFigure | null;
}

export interface StrategyComparison {
  days: string[];
  outcomes: StrategyOutcome[];
  /** Null unless an imbalance price was better than a day-ahead price. */
  hindsightCostWithoutBets: DailyFigure | null;
}

/** The settled totals of each day, in the order of the study's days; null where there are none yet. */
export type SettledDays = Partial<Record<PlannedStrategy, (SettlementTotals | null)[]>>;

const NO_DISTANCE = 1e-5;

function dailyFigure(byDay: number[]): DailyFigure {
  const standardDeviation = byDay.length > 1 ? sampleStandardDeviation(byDay) : null;
  return {
    ...{ byDay, total: sum(byDay), mean: mean(byDay), min: min(byDay), median: median(byDay), max: max(byDay) },
    standardDeviation,
    standardError: standardDeviation === null ? null : standardDeviation / Math.sqrt(byDay.length),
  };
}

/** Over the days on which every strategy is settled, so that none looks cheap for a day that it lacks. */
export function compareStrategies(allDays: readonly string[], settled: SettledDays): StrategyComparison | null {
  const planned = Object.keys(settled) as PlannedStrategy[];
  const common = [...allDays.keys()].filter((day) => planned.every((strategy) => settled[strategy]![day]));
  if (common.length === 0) return null;
  const figureOf = (strategy: PlannedStrategy, name: (typeof SETTLEMENT_TOTALS)[number]) =>
    dailyFigure(common.map((day) => settled[strategy]![day]![name]));
  // Each settlement lets hindsight miss the limits that its plan missed, so the least of them holds for all.
  const hindsight = common.map((day) =>
    planned.map((strategy) => settled[strategy]![day]!).reduce((a, b) => (b.hindsightCost < a.hindsightCost ? b : a)),
  );
  const hindsightCost = dailyFigure(hindsight.map((totals) => totals.hindsightCost));

  const against = (realisedCost: DailyFigure) => {
    const shareClosed = (baseline: PlannedStrategy) => {
      if (!settled[baseline]) return null;
      const from = figureOf(baseline, 'realisedCost').total;
      const distance = from - hindsightCost.total;
      return distance > NO_DISTANCE * Math.max(1, Math.abs(from)) ? (from - realisedCost.total) / distance : null;
    };
    const savingOver = (baseline: PlannedStrategy) =>
      dailyFigure(figureOf(baseline, 'realisedCost').byDay.map((cost, day) => cost - realisedCost.byDay[day]!));
    return {
      realisedCost,
      savingOverForecast: savingOver('FORECAST'),
      savingOverFixedPosition: settled.FIXED_POSITION ? savingOver('FIXED_POSITION') : null,
      shareClosedFromPersistence: shareClosed('PERSISTENCE'),
      shareClosedFromForecast: shareClosed('FORECAST'),
    };
  };
  const outcomes = planned.map((strategy): StrategyOutcome => ({
    strategy,
    ...against(figureOf(strategy, 'realisedCost')),
    curtailedMwh: figureOf(strategy, 'curtailedMwh'),
    imbalanceMwh: figureOf(strategy, 'imbalanceMwh'),
    unservedMwh: figureOf(strategy, 'unservedMwh'),
    storageShortfallCost: figureOf(strategy, 'storageShortfallCost'),
  }));
  outcomes.push({
    strategy: 'HINDSIGHT',
    ...against(hindsightCost),
    curtailedMwh: dailyFigure(hindsight.map((totals) => totals.hindsightCurtailedMwh)),
    ...{ imbalanceMwh: null, unservedMwh: null, storageShortfallCost: null },
  });
  const hindsightCostWithoutBets = hindsight.some((totals) => totals.hindsightCostWithoutBets !== undefined)
    ? dailyFigure(hindsight.map((totals) => totals.hindsightCostWithoutBets ?? totals.hindsightCost))
    : null;
  return { days: common.map((day) => allDays[day]!), outcomes, hindsightCostWithoutBets };
}

/** Sums every figure. Null unless all are settled: a sum that lacks a day would only look cheaper. */
export function addUpSettlements(settlements: readonly (SettlementTotals | null)[]): SettlementTotals | null {
  if (!settlements.every((totals) => totals !== null)) return null;
  const sums = SETTLEMENT_TOTALS.map((name) => [name, sum(settlements.map((totals) => totals[name]))]);
  return Object.fromEntries(sums) as SettlementTotals;
}
