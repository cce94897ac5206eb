// Trainings that start by themselves, so that no plan has to wait for them.
import type { Context } from '../../access/index.js';
import { inWriteTransaction } from '../../audit/index.js';
import { UserError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { DAY_MS, formatInstant, MINUTE_MS } from '../../core/time.js';
import { emitEvent } from '../../events/index.js';
import { MIN_HISTORY_DAYS } from '../../forecast/index.js';
import type { Database, Portfolio, Run } from '../../platform/database.js';
import type { Assets } from '../../portfolios/index.js';
import type { Execution } from '../lifecycle/execution.js';
import { DEFAULT_SEED } from '../lifecycle/fields.js';
import { isPlan } from '../lifecycle/jobs.js';
import { startRun, type RunPins } from '../lifecycle/start.js';
import { findHistoryAxis, type Vantage } from './data.js';
import { findFittingModel, MAX_MODEL_AGE_DAYS, OUTGROWN } from './fit.js';
import { coverFleet, mainModelOf } from './fleet-models.js';
import { groupFleets, keyOf, LOSING_SHARE_OF_FLEET } from './fleets.js';
import type { Issued } from './issue.js';
import { prepareAll, type Prepared } from './models.js';
import type { TrainingRequest } from './requests.js';
import { trainsNetwork } from './spec.js';
import { describeModel, valuesOf, type StoredModel } from './stored.js';
import { forecastUsesOf, groupUses } from './subject.js';

/** A model is renewed when this share of its life is left. */
const NOTICE_SHARE = 0.1;
/** If the model that replaced a loser loses too, more training is no cure until there is this much more to learn. */
const SECOND_TRY_DAYS = 60;
const MAX_SERIES_NAMED = 5;
const LABELS = { due: 'Ahead of need', loses: 'A model lost to its baseline' };

type Pins = Pick<RunPins, 'asOf' | 'label' | 'scenarioId' | 'versionId'> & { request: TrainingRequest };

/** Starts one training for each key. Null if there is one already, or no room in the queue. */
async function startOnce(
  context: Context,
  portfolioId: string,
  idempotencyKey: string,
  pins: Pins,
): Promise<Run | null> {
  if ((await context.db.run.count({ where: { portfolioId, idempotencyKey } })) > 0) return null;
  const owner = { portfolioId, kind: 'TRAINING', idempotencyKey, input: null } as const;
  return startRun(context, owner, () => ({ ...pins, seed: DEFAULT_SEED })).catch((error: unknown) => {
    if (error instanceof UserError && error.code === 'LIMIT_EXCEEDED') return null;
    throw error;
  });
}

function isNearItsEnd({ trainedFrom, trainedTo }: StoredModel, nowMs: number): boolean {
  const lifeMs = Math.min(MAX_MODEL_AGE_DAYS * DAY_MS, (OUTGROWN - 1) * (trainedTo.getTime() - trainedFrom.getTime()));
  const leftMs = trainedTo.getTime() + lifeMs - nowMs;
  // Past its end a model serves only a series that has stopped, which has nothing new to teach.
  return leftMs > -DAY_MS && leftMs < Math.max(2 * DAY_MS, NOTICE_SHARE * lifeMs);
}

function tellOfLoss(
  { context, run }: Execution,
  model: StoredModel,
  series: string[],
  outcome: string,
  trainingRunId?: string,
) {
  const named = series.slice(0, MAX_SERIES_NAMED).map((key) => `"${key}"`);
  const others = series.length > named.length ? ` and ${series.length - named.length} more` : '';
  const event = { type: 'model.degraded', portfolioId: run.portfolioId } as const;
  return inWriteTransaction(context, async (context) => {
    if (await context.db.event.findFirst({ where: { ...event, data: { contains: `"modelId":"${model.id}"` } } }))
      return;
    const text = `The ${describeModel(model)} has begun to lose to a baseline on series ${named.join(', ')}${others}. ${outcome}`;
    await emitEvent(context, { ...event, text, data: { modelId: model.id, series, runId: run.id, trainingRunId } });
  });
}

/** After a plan's forecasts of one fleet or series: trains its model again if that has begun to lose, or will soon be too old. */
export async function renewIfDue(execution: Execution, group: readonly Prepared[], all: ReadonlyMap<Prepared, Issued>) {
  const { context, run } = execution;
  const issued = group.flatMap((prepared) => all.get(prepared) ?? []);
  const model = mainModelOf(issued);
  const { source, pinned } = group[0]!;
  if (!model || !isPlan(run) || !trainsNetwork(source.spec)) return;
  const forecasts = issued.filter((one) => one.model === model).flatMap((one) => one.forecasts);
  const keys = new Map(group.flatMap(({ source }) => [...source.seriesByKey.values()]).map(({ id, key }) => [id, key]));
  const losers = forecasts
    .filter((forecast) => valuesOf(forecast).review?.losesTo.length)
    .map(({ seriesId }) => keys.get(seriesId)!);
  const loses = losers.length > 0 && losers.length >= LOSING_SHARE_OF_FLEET * forecasts.length;
  if (pinned)
    return loses ? tellOfLoss(execution, model, losers, 'It is pinned, so train and pin another.') : undefined;

  const isSecond = loses && (await context.db.run.count({ where: { id: model.runId, label: LABELS.loses } })) > 0;
  const notBeforeMs = model.trainedTo.getTime() + (isSecond ? SECOND_TRY_DAYS * DAY_MS : 0);
  const triesAgain = loses && run.asOf.getTime() >= notBeforeMs;
  const request = { subjects: group.map(({ subject }) => subject) };
  const pins = { request, asOf: run.asOf, label: triesAgain ? LABELS.loses : LABELS.due };
  const isDue = triesAgain || isNearItsEnd(model, run.asOf.getTime());
  const training = isDue ? await startOnce(context, run.portfolioId, `renewal of ${model.id}`, pins) : null;
  if (!loses) return;
  const outcome = isDue
    ? 'It is trained again.'
    : `So did the one before, so it is not trained again before ${formatInstant(notBeforeMs)}; check its inputs, or choose the baseline.`;
  await tellOfLoss(execution, model, losers, outcome, training?.id);
}

async function lacksModel(db: Database, portfolioId: string, group: readonly Prepared[], vantage: Vantage) {
  const { source, pinned } = group[0]!;
  if (pinned || !trainsNetwork(source.spec)) return false;
  const query = { portfolioId, vantage, maxAgeDays: MAX_MODEL_AGE_DAYS };
  if (group.length > 1)
    return (await coverFleet(db, { ...query, members: group.map(({ source }) => source) })).lacking.length > 0;
  const historyAxis = await findHistoryAxis(db, source, vantage);
  if (historyAxis.periods * historyAxis.stepMinutes * MINUTE_MS < MIN_HISTORY_DAYS * DAY_MS) return false;
  return (await findFittingModel(db, { ...query, source, historyAxis })) === null;
}

export interface ComingPlan extends Pick<RunPins, 'scenarioId' | 'versionId'> {
  portfolio: Portfolio;
  assets: Assets;
  stepMinutes: number;
  day: string;
}

/** Starts the training of the networks that a coming plan would lack, once for each day and set of them. */
export async function trainAhead(
  context: Context,
  { portfolio, assets, stepMinutes, day, ...pins }: ComingPlan,
  sequence: number,
) {
  const { db } = context;
  const asOf = context.now();
  const vantage = { cutoff: { asOf, sequence }, issuedAtMs: asOf.getTime() };
  const subjects = groupUses(forecastUsesOf(assets)).map(({ subject }) => ({
    ...subject,
    planStepMinutes: stepMinutes,
  }));
  const lacking: Prepared[] = [];
  for (const group of groupFleets(await prepareAll(db, portfolio, subjects))) {
    if (await lacksModel(db, portfolio.id, group, vantage)) lacking.push(...group);
  }
  if (lacking.length === 0) return;
  const request = { subjects: lacking.map(({ subject }) => subject), onlyIfLacking: true };
  const key = `training for ${day} ${contentHash([pins.versionId, lacking.map(({ source }) => keyOf(source))])}`;
  await startOnce(context, portfolio.id, key, { ...pins, request, asOf, label: LABELS.due });
}
