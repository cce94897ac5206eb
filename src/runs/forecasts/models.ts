import { userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import { isId, type Database, type Portfolio } from '../../platform/database.js';
import type { Execution } from '../lifecycle/execution.js';
import { SlowWorkError } from '../lifecycle/jobs.js';
import { findHistoryAxis, readDataset, type Vantage } from './data.js';
import { findFittingModel, MAX_MODEL_AGE_DAYS, type Fit } from './fit.js';
import { resolveSource, sourceOfSpec, specHashOf, type Source } from './spec.js';
import { describeModel, reportOf, specOf, WITHOUT_WEIGHTS, type StoredModel } from './stored.js';
import type { Subject } from './subject.js';
import { checkHistory, trainAndStore, type Training } from './train.js';
import { withTrainingLock } from './training-lock.js';

/** These learn only the spread of their errors, which takes a moment. */
const QUICK_MODELS = ['PERSISTENCE', 'VENDOR'];

/** A subject with its series looked up, and its pinned model if it has one. */
export interface Prepared {
  subject: Subject;
  source: Source;
  pinned?: StoredModel;
}

export async function findModel(db: Database, portfolioId: string, id: string): Promise<StoredModel> {
  const model = isId(id) && (await db.forecastModel.findFirst({ where: { id, portfolioId }, omit: WITHOUT_WEIGHTS }));
  if (model) return model;
  throw userError('NOT_FOUND', `This portfolio has no model with the id "${id}"; see its forecastModels.`, 'modelId');
}

/** `recordedThrough` is the start of the run, once there is one. */
export async function prepare(
  db: Database,
  portfolio: Portfolio,
  subject: Subject,
  recordedThrough?: number,
): Promise<Prepared> {
  const { pinnedModelId, recipe, neededBy } = subject;
  if (pinnedModelId === undefined)
    return { subject, source: await resolveSource(db, portfolio, subject, recordedThrough) };
  const pinned = await findModel(db, portfolio.id, pinnedModelId);
  const spec = specOf(pinned);
  for (const { series, kind } of recipe.targets) {
    if (spec.targets.some((target) => target.series === series && target.kind === kind)) continue;
    const message = `${neededBy} pins ${describeModel(pinned)}, which does not forecast series "${series}" as ${kind}; pin one that does.`;
    throw userError('INVALID_INPUT', message);
  }
  return { subject, pinned, source: await sourceOfSpec(db, portfolio.id, spec, neededBy) };
}

/** A model that has seen what came after the issue time would make a forecast look better than it could have been. */
export function checkPinnedModel({ pinned, subject }: Prepared, asOf: Date, issuedAtMs: number): void {
  if (!pinned || (pinned.lastKnownAt <= asOf && pinned.trainedTo.getTime() <= issuedAtMs)) return;
  const seen =
    pinned.lastKnownAt > asOf
      ? `has seen values that became known at ${formatInstant(pinned.lastKnownAt)}, after the asOf of ${formatInstant(asOf)}`
      : `was trained on values up to ${formatInstant(pinned.trainedTo)}, after the issue time ${formatInstant(issuedAtMs)}`;
  throw userError(
    'INVALID_INPUT',
    `${subject.neededBy} pins ${describeModel(pinned)}, which ${seen}. Pin a model trained with an earlier asOf, or none.`,
  );
}

export function modelWarnings(model: StoredModel): string[] {
  return reportOf(model).warnings.map((warning) => `In training ${describeModel(model)}: ${warning}`);
}

async function planTraining({ context: { db } }: Execution, source: Source, vantage: Vantage): Promise<Training> {
  const history = await readDataset(db, source, await findHistoryAxis(db, source, vantage), vantage);
  await checkHistory(db, { source, vantage, history });
  return { source, vantage, history };
}

function lockNameOf({ run }: Execution, { spec }: Source): string {
  return `${run.portfolioId} ${specHashOf(spec)}`;
}

/** The pinned model, or a stored one that fits, or else a new one. */
export async function obtainModel(
  execution: Execution,
  prepared: Prepared,
  vantage: Vantage,
  maxAgeDays = MAX_MODEL_AGE_DAYS,
): Promise<Fit> {
  const { source, pinned } = prepared;
  checkPinnedModel(prepared, vantage.cutoff.asOf, vantage.issuedAtMs);
  if (pinned) return { model: pinned, warnings: [] };
  const { db } = execution.context;
  const historyAxis = await findHistoryAxis(db, source, vantage);
  const findFit = () =>
    findFittingModel(db, { source, vantage, historyAxis, portfolioId: execution.run.portfolioId, maxAgeDays });
  const stored = await findFit();
  if (stored) return stored;
  const training = await planTraining(execution, source, vantage);
  if (execution.mustBeQuick && !QUICK_MODELS.includes(source.spec.settings.model)) throw new SlowWorkError();
  return withTrainingLock(
    execution,
    lockNameOf(execution, source),
    async () => (await findFit()) ?? { model: await trainAndStore(execution, training), warnings: [] },
  );
}

/** A new version, unless an earlier attempt at this run has stored it. */
export async function trainNewModel(execution: Execution, source: Source, vantage: Vantage): Promise<StoredModel> {
  const training = await planTraining(execution, source, vantage);
  return withTrainingLock(execution, lockNameOf(execution, source), async () => {
    const where = { runId: execution.run.id, specHash: specHashOf(source.spec) };
    const stored = await execution.context.db.forecastModel.findFirst({ where, omit: WITHOUT_WEIGHTS });
    return stored ?? trainAndStore(execution, training);
  });
}
