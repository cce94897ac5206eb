import { inWriteTransaction, recordEvent } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import { DAY_MS, formatInstant, MINUTE_MS } from '../../core/time.js';
import { FORECAST_ENGINE_VERSION, MIN_HISTORY_DAYS, type ModelDescription } from '../../forecast/index.js';
import type { Database } from '../../platform/database.js';
import { explainLateValues, readExtents, spanOf } from '../../series/index.js';
import type { Execution } from '../lifecycle/execution.js';
import { nextSequence } from '../lifecycle/start.js';
import { MODEL_TRAINED, modelHash } from './content-checks.js';
import { countValues, type Dataset, type Vantage } from './data.js';
import { trainOffThread, withCause } from './engine-calls.js';
import { capacityWarnings, toEngineData } from './in-service.js';
import { learnedBy } from './learned.js';
import { isOfPrices, specHashOf, type Source } from './spec.js';
import { describeModel, type FleetDescription, type ModelReport, type StoredModel } from './stored.js';
import { DAY_AHEAD } from './subject.js';

export interface Training {
  source: Source;
  vantage: Vantage;
  history: Dataset;
}

const YEAR_MS = 366 * DAY_MS;

/** Refuses a target with too little history, and says why, before anyone waits for a lock or an engine. */
export async function checkHistory(db: Database, { source, vantage, history }: Training): Promise<void> {
  for (const { series, role, values } of history.columns) {
    const days = (countValues(values) * history.axis.stepMinutes * MINUTE_MS) / DAY_MS;
    if (role !== 'target' || days >= MIN_HISTORY_DAYS) continue;
    const [extent] = await readExtents(db, [{ series, cutoff: {} }]);
    const toMs = Math.min(vantage.issuedAtMs, extent?.toMs ?? Infinity);
    const late = await explainLateValues(db, series, { fromMs: toMs - YEAR_MS, toMs }, vantage.cutoff);
    throw userError(
      'MISSING_DATA',
      `${source.neededBy} needs ${MIN_HISTORY_DAYS} days of history in series "${series.key}" before ` +
        `${formatInstant(vantage.issuedAtMs)}, and has ${Math.floor(days * 10) / 10}. ${late ?? 'Append or import more.'}`,
    );
  }
}

/** `late` says why inputs are mostly empty, where the reason is that their values came too late. */
export async function historyNotes(db: Database, { source, vantage, history }: Training) {
  const thin = history.columns.filter(({ values }) => countValues(values) < values.length / 2);
  const notes = thin.map(({ series }) => explainLateValues(db, series, spanOf(history.axis), vantage.cutoff));
  return {
    late: (await Promise.all(notes)).filter((note) => note !== null),
    capacity: source.spec.targets.flatMap((target) => capacityWarnings(target, history)),
  };
}

interface Trained {
  /** Null for a stand-in. */
  description: ModelDescription | FleetDescription | null;
  weights: Uint8Array;
  report: ModelReport;
}

export function storeModel({ context, run }: Execution, training: Training, { description, weights, report }: Trained) {
  const { source, vantage, history } = training;
  const { portfolioId } = run;
  const targetSeries = source.spec.targets.map((target) => target.series);
  // An index entry has a size limit, and a model may have a hundred sites.
  const name =
    targetSeries.length > 4 ? `${targetSeries[0]} and ${targetSeries.length - 1} more` : targetSeries.join(', ');
  const { fromMs, toMs } = spanOf(history.axis);
  return inWriteTransaction(context, async (context): Promise<StoredModel> => {
    const { db } = context;
    const stored = await db.forecastModel.create({
      data: {
        portfolioId,
        name,
        number: (await db.forecastModel.count({ where: { portfolioId, name } })) + 1,
        targetSeries,
        runId: run.id,
        sequence: await nextSequence(db),
        spec: JSON.stringify(source.spec),
        specHash: specHashOf(source.spec),
        engineVersion: FORECAST_ENGINE_VERSION,
        asOf: vantage.cutoff.asOf,
        recordedThrough: vantage.cutoff.sequence,
        trainedFrom: new Date(fromMs),
        trainedTo: new Date(toMs),
        lastKnownAt: new Date(history.lastKnownAtMs),
        dataHash: history.hash,
        description: JSON.stringify(description),
        weights: new Uint8Array(weights),
        report: JSON.stringify(report),
        createdAt: context.now(),
      },
    });
    await recordEvent(context, {
      action: MODEL_TRAINED,
      portfolioId,
      subjectType: 'ForecastModel',
      subjectId: stored.id,
      summary: source.spec.standIn
        ? `Set up ${describeModel(stored)} to stand in until there is history.`
        : `Trained ${describeModel(stored)} on ${formatInstant(fromMs)} to ${formatInstant(toMs)}.`,
      details: { runId: run.id, kind: source.spec.settings.model },
      contentHash: modelHash(stored),
    });
    return stored;
  });
}

/** Trains a model and stores it as the next version. */
export async function trainAndStore(execution: Execution, training: Training): Promise<StoredModel> {
  const { source, history } = training;
  const { settings, seed, leadHours, horizonHours } = source.spec;
  const notes = await historyNotes(execution.context.db, training);
  // Prices that are published ahead are known to the end of the day, which brings what is forecast that much nearer.
  const isPublishedAhead = isOfPrices(source.spec) && history.lastKnownAtMs < spanOf(history.axis).toMs;
  const lead = Math.max(0, leadHours - (isPublishedAhead ? DAY_AHEAD.leadHours : 0));
  const request = { data: toEngineData(source, history), settings, seed, leadHours: lead, horizonHours };
  const { report, ...trained } = await withCause(source.neededBy, notes.late, trainOffThread(execution, request));
  report.warnings.push(...notes.late, ...notes.capacity);
  const model = await storeModel(execution, training, { ...trained.model, report });
  // While its history is at hand, so that the runs which reuse it need not read that again.
  await learnedBy(execution.context.db, model, source, history);
  return model;
}
