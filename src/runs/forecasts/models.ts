import { userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import { isId, type Database, type Portfolio } from '../../platform/database.js';
import type { Execution } from '../lifecycle/execution.js';
import { SlowWorkError } from '../lifecycle/jobs.js';
import { findHistoryAxis, readDataset, type Vantage } from './data.js';
import { findFittingModel, MAX_MODEL_AGE_DAYS, type Fit } from './fit.js';
import { memberSpecOf, resolveSources, sourceOfSpec, specHashOf, trainsNetwork, type Source } from './spec.js';
import { describeModel, reportOf, specOf, WITHOUT_WEIGHTS, type StoredModel } from './stored.js';
import type { Subject } from './subject.js';
import { checkHistory, trainAndStore, type Training } from './train.js';
import { withTrainingLock } from './training-lock.js';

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

async function preparePinned(db: Database, portfolioId: string, subject: Subject, id: string): Promise<Prepared> {
  const { recipe, neededBy } = subject;
  const pinned = await findModel(db, portfolioId, id);
  const refuse = (reason: string) =>
    userError('INVALID_INPUT', `${neededBy} pins ${describeModel(pinned)}, which ${reason}`);
  const whole = specOf(pinned);
  if (whole.standIn) throw refuse('only stands in for a model; pin one that was trained.');
  const { members } = reportOf(pinned);
  const spec = memberSpecOf(whole, recipe.targets[0]!.series) ?? whole;
  for (const { series, kind, capacitySeries } of recipe.targets) {
    const target = spec.targets.find((target) => target.series === series && target.kind === kind);
    if (!target || members?.every((member) => member.series !== series))
      throw refuse(`does not forecast series "${series}" as ${kind}; pin one that does.`);
    if (capacitySeries !== undefined && capacitySeries !== target.capacitySeries)
      throw refuse(`was trained without the capacitySeries "${capacitySeries}"; pin one that was trained with it.`);
  }
  const targets = spec.targets.map((target) => {
    const asked = recipe.targets.find(({ series }) => series === target.series);
    return asked ? { ...target, outages: asked.outages } : target;
  });
  return { subject, pinned, source: await sourceOfSpec(db, portfolioId, { ...spec, targets }, neededBy) };
}

/** `recordedThrough` is the start of the run, once there is one. */
export async function prepareAll(
  db: Database,
  portfolio: Portfolio,
  subjects: readonly Subject[],
  recordedThrough?: number,
): Promise<Prepared[]> {
  const open = subjects.filter(({ pinnedModelId }) => pinnedModelId === undefined);
  const sources = await resolveSources(db, portfolio, open, recordedThrough);
  const all: Prepared[] = [];
  for (const subject of subjects) {
    const { pinnedModelId: id } = subject;
    all.push(
      id === undefined ? { subject, source: sources.shift()! } : await preparePinned(db, portfolio.id, subject, id),
    );
  }
  return all;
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

/** Gives what was amiss in training; in a fleet, that of one member if its series is named. */
export function trainingWarningsOf(model: StoredModel): (series?: string) => string[] {
  const report = reportOf(model);
  return (series) =>
    (report.members?.find((member) => member.series === series) ?? report).warnings.map(
      (warning) => `In training ${describeModel(model)}: ${warning}`,
    );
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
  if (execution.mustBeQuick && trainsNetwork(source.spec)) throw new SlowWorkError();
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
