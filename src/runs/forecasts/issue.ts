import { dayBounds, localDay } from '../../core/days.js';
import { UserError } from '../../core/errors.js';
import { DAY_MS, formatInstant } from '../../core/time.js';
import { dataWindow } from '../../forecast/index.js';
import type { Database, Forecast, Run } from '../../platform/database.js';
import {
  axisCovering,
  explainLateValues,
  finestStepOf,
  periodStartMs,
  readFinestSteps,
  spanOf,
  type Axis,
  type Span,
} from '../../series/index.js';
import { partOf, type Execution } from '../lifecycle/execution.js';
import { partFor, periodsEndedBy, readDataset, type Dataset, type Vantage } from './data.js';
import { causedError, forecastOffThread, unlessDataLacks } from './engine-calls.js';
import { MAX_MODEL_AGE_DAYS, type Fit } from './fit.js';
import { obtainFleetModels } from './fleet-models.js';
import { fleetSourceOf, keyOf } from './fleets.js';
import { toEngineData } from './in-service.js';
import { obtainModel, trainingWarningsOf, type Prepared } from './models.js';
import { isOfPrices, modelStepMinutes, type ModelSpec, type Source } from './spec.js';
import { findForecasts, readingOf, storeForecasts, type Computed, type Issue } from './store-forecasts.js';
import { readEngineModels, valuesOf, type StoredModel } from './stored.js';

/** Close enough together, and far enough into the tails, to draw trajectories from. */
export const STORED_QUANTILES = [0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99];

const RECENT_DAYS = 2;

export interface Order {
  span: Span;
  asOf: Date;
  quantiles: readonly number[];
  maxAgeDays?: number;
}

export interface Issued {
  model: StoredModel;
  /** One for each target of the subject, in its order. */
  forecasts: Forecast[];
  warnings: string[];
  /** It is a stand-in's, or its level has changed, or its model loses. */
  isNotable: boolean;
}

/** A forecast never sees the periods that it is about, whatever its cut-off. */
export function issueTimeOf(axis: Axis, asOf: Date): number {
  return Math.min(asOf.getTime(), axis.startMs);
}

/** Measurements end at the issue time, but the prices of that whole day may have been published. */
export function readUntilMs(spec: ModelSpec, axis: Axis, asOf: Date): number {
  if (!isOfPrices(spec)) return issueTimeOf(axis, asOf);
  return Math.min(axis.startMs, dayBounds(localDay(asOf.getTime(), spec.timeZone), spec.timeZone).endMs);
}

export function timesOf(run: Run, spec: ModelSpec, { span, asOf }: Order): { axis: Axis; vantage: Vantage } {
  const axis = axisCovering(spec, span);
  return { axis, vantage: { cutoff: { asOf, sequence: run.startSequence }, issuedAtMs: issueTimeOf(axis, asOf) } };
}

/** Why inputs are missing for the horizon, or all recent measurements are, where the reason is that they came late. */
async function explainLateInputs(db: Database, { vantage, axis }: Issue, dataset: Dataset): Promise<string[]> {
  const recent = { fromMs: vantage.issuedAtMs - RECENT_DAYS * DAY_MS, toMs: vantage.issuedAtMs };
  const notes = dataset.columns.map(async ({ series, role, values }) => {
    const span = role === 'knownAhead' ? spanOf(axis) : recent;
    const part = values.subarray(periodsEndedBy(dataset.axis, span.fromMs), periodsEndedBy(dataset.axis, span.toMs));
    const isLacking = role === 'knownAhead' ? part.some(Number.isNaN) : part.every(Number.isNaN);
    return isLacking ? explainLateValues(db, series, span, vantage.cutoff) : null;
  });
  return (await Promise.all(notes)).filter((note) => note !== null);
}

/** Names the targets and vendor forecasts whose latest values are finer than the model, where a model or the plan could follow them. */
async function warnOfFinerValues(db: Database, { vantage, axis }: Issue, { source, subject }: Prepared) {
  const { planStepMinutes = Infinity } = subject;
  const isLost = (step: number) =>
    step < axis.stepMinutes && Math.min(modelStepMinutes(step), planStepMinutes) < axis.stepMinutes;
  const span = { fromMs: vantage.issuedAtMs - RECENT_DAYS * DAY_MS, toMs: spanOf(axis).toMs };
  const queries = source.spec.targets
    .flatMap(({ series, vendorSeries }) => [series, vendorSeries ?? []].flat())
    .map((key) => source.seriesByKey.get(key)!)
    .filter((series) => isLost(finestStepOf(series)))
    .map((series) => ({ series, axis: axisCovering(series, span), cutoff: vantage.cutoff }));
  return (await readFinestSteps(db, queries)).flatMap((step, position) =>
    isLost(step)
      ? `Series "${queries[position]!.series.key}" has values every ${step} minutes, but its model works in steps of ` +
        `${axis.stepMinutes}, so the forecast is a mean over each of those.`
      : [],
  );
}

/** The end of the targets' last value, or the issue time if that is later. */
function knownUntilMs({ axis, columns }: Dataset, issuedAtMs: number): number {
  const ends = columns.map(({ role, values }) => (role === 'target' ? 1 + values.findLastIndex(Number.isFinite) : 0));
  return Math.max(issuedAtMs, periodStartMs(axis, Math.max(...ends)));
}

/** For each source, the stored forecasts of this model from these very inputs, or else new ones. */
async function shareOrCompute(execution: Execution, issue: Issue, sources: Source[]) {
  const { db } = execution.context;
  const { model, vantage, axis, quantiles } = issue;
  const { modelOf } = await readEngineModels(db, model);
  const all = sources.length > 1 ? fleetSourceOf(sources) : sources[0]!;
  const period = { issuedAtMs: vantage.issuedAtMs, startMs: axis.startMs, periods: axis.periods };
  const window = axisCovering(all.spec, dataWindow(modelOf(keyOf(all)).description, period));
  const issuedAtMs = readUntilMs(all.spec, axis, vantage.cutoff.asOf);
  const dataset = await readDataset(db, all, window, { ...vantage, issuedAtMs });
  const readings = sources.map((source) => readingOf(issue, source, partFor(source, dataset)));
  const shared = await findForecasts(db, readings);
  const open = readings.filter(({ inputHash }) => !shared.some((forecast) => forecast.inputHash === inputHash));
  const requests = open.map(({ source, dataset }) => ({
    ...{ ...period, issuedAtMs: knownUntilMs(dataset, period.issuedAtMs), quantiles },
    model: modelOf(keyOf(source)),
    data: toEngineData(source, dataset),
  }));

  const computed: Computed[] = [];
  const failures = new Map<Source, UserError>();
  for (const [at, attempt] of (await forecastOffThread(execution, requests, model.name)).entries()) {
    const reading = open[at]!;
    const lateNotes = await explainLateInputs(db, issue, reading.dataset);
    if ('problems' in attempt) {
      const error = causedError(reading.source.neededBy, lateNotes, new UserError(attempt.problems));
      failures.set(reading.source, unlessDataLacks(error));
      continue;
    }
    attempt.result.warnings.push(...lateNotes);
    computed.push({ ...reading, result: attempt.result });
  }
  const forecasts = [...shared, ...(await storeForecasts(execution, issue, computed))];
  return readings.map(
    ({ source, inputHash }) => failures.get(source) ?? forecasts.filter((one) => one.inputHash === inputHash),
  );
}

function hindsightWarnings({ vantage: { cutoff }, axis }: Issue): string[] {
  if (cutoff.asOf.getTime() < periodStartMs(axis, 1)) return [];
  return [
    `asOf (${formatInstant(cutoff.asOf)}) is after the start of the forecast. Measurements were cut off at ` +
      `${formatInstant(axis.startMs)}, but inputs and corrections may have become known later than that.`,
  ];
}

function isNotable(forecast: Forecast): boolean {
  const { review } = valuesOf(forecast);
  return review !== undefined && (review.levelChange !== null || review.losesTo.length > 0);
}

export async function obtainModels(
  execution: Execution,
  group: readonly Prepared[],
  vantage: Vantage,
  maxAgeDays: number,
) {
  const query = {
    portfolioId: execution.run.portfolioId,
    members: group.map(({ source }) => source),
    vantage,
    maxAgeDays,
  };
  const shared = group.length > 1 ? await obtainFleetModels(execution, query) : undefined;
  const fits = new Map<Prepared, Fit | UserError>();
  for (const prepared of group) {
    const fit = shared?.get(prepared.source);
    fits.set(prepared, fit ?? (await obtainModel(execution, prepared, vantage, maxAgeDays).catch(unlessDataLacks)));
  }
  return fits;
}

/**
 * Forecasts a fleet, or one subject, over a span, on the grid of its model, after training one if none fits.
 * A subject that lacks data gets its error.
 */
export async function issueForecasts(execution: Execution, group: readonly Prepared[], order: Order) {
  const { axis, vantage } = timesOf(execution.run, group[0]!.source.spec, order);
  const fits = await obtainModels(partOf(execution, 0, 0.95), group, vantage, order.maxAgeDays ?? MAX_MODEL_AGE_DAYS);
  const outcomes = new Map<Prepared, Issued | UserError>();
  const served = new Map<StoredModel, (Fit & { prepared: Prepared })[]>();
  for (const [prepared, fit] of fits) {
    if (fit instanceof UserError) outcomes.set(prepared, fit);
    else served.set(fit.model, [...(served.get(fit.model) ?? []), { ...fit, prepared }]);
  }
  for (const [model, members] of served) {
    const issue = { model, vantage, axis, quantiles: order.quantiles };
    const results = await shareOrCompute(
      partOf(execution, 0.95, 1),
      issue,
      members.map(({ prepared }) => prepared.source),
    );
    const ofTraining = trainingWarningsOf(model);
    for (const [at, { prepared, warnings: ofFit }] of members.entries()) {
      const [all, { source, subject }] = [results[at]!, prepared];
      if (all instanceof UserError) {
        outcomes.set(prepared, all);
        continue;
      }
      const forecasts = subject.recipe.targets.map(({ series }) =>
        all.find(({ seriesId }) => seriesId === source.seriesByKey.get(series)!.id)!,
      );
      const ofSteps = await warnOfFinerValues(execution.context.db, issue, prepared);
      const warnings = [
        ...ofTraining(keyOf(source)),
        ...ofFit,
        ...ofSteps,
        ...all[0]!.warnings,
        ...hindsightWarnings(issue),
      ];
      outcomes.set(prepared, { model, forecasts, warnings, isNotable: forecasts.some(isNotable) });
    }
  }
  return outcomes;
}
