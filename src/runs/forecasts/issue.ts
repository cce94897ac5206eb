import { inWriteTransaction, recordEvents } from '../../audit/index.js';
import { contentHash } from '../../core/hash.js';
import { DAY_MS, formatInstant } from '../../core/time.js';
import {
  dataWindow,
  FORECAST_ENGINE_VERSION,
  type Forecast as EngineForecast,
  type ModelDescription,
} from '../../forecast/index.js';
import type { Database, Forecast } from '../../platform/database.js';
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
import { FORECAST_ISSUED, forecastHash } from './content-checks.js';
import { periodsEndedBy, readDataset, toEngineData, type Dataset, type Vantage } from './data.js';
import { forecastOffThread, withCause } from './engine-calls.js';
import { modelWarnings, obtainModel, type Prepared } from './models.js';
import { modelStepMinutes, type Source } from './spec.js';
import type { StoredModel } from './stored.js';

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
}

interface Issue {
  source: Source;
  model: StoredModel;
  vantage: Vantage;
  axis: Axis;
  quantiles: readonly number[];
}

/** A forecast never sees the periods that it is about, whatever its cut-off. */
export function issueTimeOf(axis: Axis, asOf: Date): number {
  return Math.min(asOf.getTime(), axis.startMs);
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
async function warnOfFinerValues(db: Database, { source, vantage, axis }: Issue, planStepMinutes = Infinity) {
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

function storeForecasts({ context, run }: Execution, issue: Issue, inputHash: string, result: EngineForecast) {
  const { source, model, vantage, axis } = issue;
  return inWriteTransaction(context, async (context) => {
    const { db } = context;
    const shared = await db.forecast.findMany({ where: { inputHash } });
    if (shared.length > 0) return shared;
    const forecasts = await db.forecast.createManyAndReturn({
      data: result.targets.map(({ name, ...values }) => ({
        portfolioId: run.portfolioId,
        seriesId: source.seriesByKey.get(name)!.id,
        modelId: model.id,
        runId: run.id,
        issuedAt: new Date(vantage.issuedAtMs),
        asOf: vantage.cutoff.asOf,
        recordedThrough: vantage.cutoff.sequence,
        start: new Date(axis.startMs),
        end: new Date(spanOf(axis).toMs),
        stepMinutes: axis.stepMinutes,
        inputHash,
        values: JSON.stringify(values),
        warnings: result.warnings,
        createdAt: context.now(),
      })),
    });
    const keyOf = (id: string) => [...source.seriesByKey.values()].find((series) => series.id === id)!.key;
    await recordEvents(
      context,
      forecasts.map((forecast) => ({
        action: FORECAST_ISSUED,
        portfolioId: run.portfolioId,
        subjectType: 'Forecast',
        subjectId: forecast.id,
        summary: `Forecast series "${keyOf(forecast.seriesId)}" from ${formatInstant(forecast.start)} to ${formatInstant(forecast.end)}.`,
        details: { runId: run.id, modelId: model.id },
        contentHash: forecastHash(forecast),
      })),
    );
    return forecasts;
  });
}

/** The stored forecasts of this model from these very inputs, or else new ones. */
async function shareOrCompute(execution: Execution, issue: Issue): Promise<Forecast[]> {
  const { db } = execution.context;
  const { source, model, vantage, axis, quantiles } = issue;
  const period = { issuedAtMs: vantage.issuedAtMs, startMs: axis.startMs, periods: axis.periods };
  const dataset = await readDataset(db, source, axisCovering(source.spec, dataWindow(axis, period)), vantage);
  const inputHash = contentHash([
    model.id,
    FORECAST_ENGINE_VERSION,
    period,
    vantage.cutoff.asOf,
    quantiles,
    dataset.hash,
  ]);
  const shared = await db.forecast.findMany({ where: { inputHash } });
  if (shared.length > 0) return shared;

  const { description, weights } = await db.forecastModel.findUniqueOrThrow({ where: { id: model.id } });
  const lateNotes = await explainLateInputs(db, issue, dataset);
  const request = {
    ...period,
    model: { description: JSON.parse(description) as ModelDescription, weights },
    data: toEngineData(source, dataset),
    quantiles,
  };
  const result = await withCause(source.neededBy, lateNotes, forecastOffThread(execution, request));
  return storeForecasts(execution, issue, inputHash, { ...result, warnings: [...result.warnings, ...lateNotes] });
}

/** Forecasts a subject over a span, on the grid of its model, after training one if none fits. */
export async function issueForecasts(execution: Execution, prepared: Prepared, order: Order): Promise<Issued> {
  const { source, subject } = prepared;
  const { span, asOf, quantiles } = order;
  const axis = axisCovering(source.spec, span);
  const vantage = { cutoff: { asOf, sequence: execution.run.startSequence }, issuedAtMs: issueTimeOf(axis, asOf) };
  const fit = await obtainModel(partOf(execution, 0, 0.95), prepared, vantage, order.maxAgeDays);
  const { model } = fit;
  execution.progress(0.95, `Forecasting ${model.name}`);
  const issue = { source, model, vantage, axis, quantiles };
  const all = await shareOrCompute(execution, issue);
  const forecasts = subject.recipe.targets.map((target) =>
    all.find((forecast) => forecast.seriesId === source.seriesByKey.get(target.series)!.id)!,
  );
  const ofSteps = await warnOfFinerValues(execution.context.db, issue, subject.planStepMinutes);
  const warnings = [...modelWarnings(model), ...fit.warnings, ...ofSteps, ...all[0]!.warnings];
  if (asOf.getTime() >= periodStartMs(axis, 1)) {
    warnings.push(
      `asOf (${formatInstant(asOf)}) is after the start of the forecast. Measurements were cut off at ` +
        `${formatInstant(axis.startMs)}, but inputs and corrections may have become known later than that.`,
    );
  }
  return { model, forecasts, warnings };
}
