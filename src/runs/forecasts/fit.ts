import { isDeepStrictEqual } from 'node:util';
import { DAY_MS } from '../../core/time.js';
import type { Database } from '../../platform/database.js';
import { axisCovering, clipSpans, readWrittenSpan, spanOf, type Axis } from '../../series/index.js';
import { hullOf } from '../lifecycle/spans.js';
import { periodsEndedBy, readDataset, type Column, type Dataset, type Vantage } from './data.js';
import { learnedBy, vantageOf, type Learned } from './learned.js';
import { specHashOf, type ModelSpec, type Source } from './spec.js';
import { axisBetween, describeModel, specOf, WITHOUT_WEIGHTS, type StoredModel } from './stored.js';

/** Half a year and a week: a model made for 1 July serves to the end of December. */
export const MAX_MODEL_AGE_DAYS = 190;

/** A model of a young plant is trained again once the history is this many times as long. */
export const OUTGROWN = 2;

/** Corrections, as root mean square relative to that of the series, beyond which a model is trained again. */
const MAX_CORRECTION = 0.01;
/** The same for values filled in before the end of its history, as a share of those it had. */
const MAX_FILLED = 0.05;

export interface Fit {
  model: StoredModel;
  warnings: string[];
}

export interface FitQuery {
  portfolioId: string;
  source: Source;
  vantage: Vantage;
  /** The periods that a model trained now would learn from. */
  historyAxis: Axis;
  maxAgeDays: number;
}

type History = Pick<FitQuery, 'source' | 'vantage' | 'historyAxis'>;

export interface Change {
  key: string;
  /** How many of its values. */
  corrected: number;
  isMaterial: boolean;
}

/** How a part of a column has changed, against the size of all that the model saw of it. */
function compare(seen: Column, now: Column, size: Learned['sizes'][number]): Change {
  let [filled, corrected, squaredChange] = [0, 0, 0];
  const read = (value = NaN) => (seen.role === 'curtailed' ? Number(value > 0) : value);
  for (let period = 0; period < seen.values.length; period++) {
    const [before, after] = [read(seen.values[period]), read(now.values[period])];
    if (Number.isNaN(before)) {
      filled += Number(!Number.isNaN(after));
      continue;
    }
    corrected += Number(before !== after);
    squaredChange += (before - (after || 0)) ** 2;
  }
  const isMaterial = squaredChange > MAX_CORRECTION ** 2 * size.squaredSum || filled > MAX_FILLED * size.count;
  return { key: seen.series.key, corrected, isMaterial };
}

/** The periods up to the end of a model's history in which this run may see other values than the model did. */
async function doubtfulAxis(db: Database, model: StoredModel, learned: Learned, query: History) {
  const { source, vantage, historyAxis } = query;
  const trained = { fromMs: model.trainedFrom.getTime(), toMs: model.trainedTo.getTime() };
  const sequences = [model.recordedThrough, vantage.cutoff.sequence];
  const written = await readWrittenSpan(db, [...source.seriesByKey.values()], trained, {
    after: Math.min(...sequences),
    through: Math.max(...sequences),
  });
  const spans = [
    ...(written ? [written] : []),
    ...(vantage.cutoff.asOf > model.asOf ? learned.lateSpans : []),
    ...(historyAxis.startMs < trained.fromMs ? [{ fromMs: historyAxis.startMs, toMs: trained.fromMs }] : []),
  ];
  if (spans.length === 0) return null;
  const { fromMs, toMs } = hullOf(spans);
  return axisCovering(source.spec, { fromMs, toMs: Math.min(toMs, trained.toMs) });
}

/** How each series differs for this run from what a model saw of it. Null if that cannot be told. */
export async function changesSince(db: Database, model: StoredModel, query: History): Promise<Change[] | null> {
  const { source, vantage, historyAxis } = query;
  const trainedAxis = axisBetween(model.trainedFrom, model.trainedTo, source.spec.stepMinutes);
  const learned = await learnedBy(db, model, source);
  if (!learned.isIntact) return null;
  const axis = await doubtfulAxis(db, model, learned, query);
  if (!axis) return [];

  const readAt = (at: Vantage) => readDataset(db, source, axis, at);
  const [seen, now] = [await readAt(vantageOf(model)), await readAt(vantage)];
  if (seen.hash === now.hash && isDeepStrictEqual(historyAxis, trainedAxis)) return [];

  // By this run's record, is what was known then still what the model saw? A backdated write on either side says no.
  const asOf = new Date(Math.min(model.asOf.getTime(), vantage.cutoff.asOf.getTime()));
  const then = await readAt({ ...vantage, cutoff: { ...vantage.cutoff, asOf } });
  const earlier = periodsEndedBy(axis, trainedAxis.startMs);
  const trainedPart = ({ columns }: Dataset, position: number) => columns[position]!.values.subarray(earlier);
  return seen.columns.map((column, position) => {
    const isBackdated = !isDeepStrictEqual(trainedPart(seen, position), trainedPart(then, position));
    column.values.fill(NaN, 0, earlier);
    const change = compare(column, now.columns[position]!, learned.sizes[position]!);
    return { ...change, isMaterial: change.isMaterial || isBackdated };
  });
}

export function correctionWarnings(model: StoredModel, changes: readonly Change[]): string[] {
  return changes
    .filter((change) => change.corrected > 0)
    .map(
      ({ key, corrected }) =>
        `${corrected} of the values of series "${key}" that ${describeModel(model)} learned from have been corrected ` +
        'since, too slightly to train it again; trainingStart does so anyway.',
    );
}

/** Those of a spec's outages that lie in a model's history. */
export function learnedOutages({ trainedFrom, trainedTo }: StoredModel, { targets }: ModelSpec) {
  return targets.map(({ outages = [] }) =>
    clipSpans(outages, { fromMs: trainedFrom.getTime(), toMs: trainedTo.getTime() }),
  );
}

/** The models of a spec that have seen nothing which this run may not, in the order in which to try them. */
export async function findCandidates(
  db: Database,
  query: Pick<FitQuery, 'portfolioId' | 'vantage'> & { spec: ModelSpec; oldestMs: number },
): Promise<StoredModel[]> {
  const { cutoff, issuedAtMs } = query.vantage;
  const candidates = await db.forecastModel.findMany({
    where: {
      portfolioId: query.portfolioId,
      specHash: specHashOf(query.spec),
      lastKnownAt: { lte: cutoff.asOf },
      trainedTo: { lte: new Date(issuedAtMs), gt: new Date(query.oldestMs) },
    },
    orderBy: [{ trainedTo: 'desc' }, { sequence: 'desc' }],
    omit: WITHOUT_WEIGHTS,
  });
  // The freshest of those that the run started with; else the first made since. That choice stays the same as more
  // models arrive, so the variants of a study plan on one forecast, in whatever order the workers take them.
  const older = candidates.filter((model) => model.sequence <= cutoff.sequence);
  const newer = candidates.filter((model) => model.sequence > cutoff.sequence).sort((a, b) => a.sequence - b.sequence);
  return [...older, ...newer];
}

/** A stored model that may stand in for one trained on this history, or null. */
export async function findFittingModel(db: Database, query: FitQuery): Promise<Fit | null> {
  const { historyAxis, maxAgeDays } = query;
  const { spec } = query.source;
  const oldestMs = spanOf(historyAxis).toMs - maxAgeDays * DAY_MS;
  for (const model of await findCandidates(db, { ...query, spec, oldestMs })) {
    if (historyAxis.periods > OUTGROWN * axisBetween(model.trainedFrom, model.trainedTo, spec.stepMinutes).periods)
      continue;
    if (!isDeepStrictEqual(learnedOutages(model, specOf(model)), learnedOutages(model, spec))) continue;
    const changes = await changesSince(db, model, query);
    if (changes?.every(({ isMaterial }) => !isMaterial)) return { model, warnings: correctionWarnings(model, changes) };
  }
  return null;
}
