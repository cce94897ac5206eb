import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import type { Database } from '../../platform/database.js';
import { spanOf } from '../../series/index.js';
import { countValues, readDataset, type Column, type Dataset, type Vantage } from './data.js';
import { specHashOf, type Source } from './spec.js';
import { axisBetween, describeModel, WITHOUT_WEIGHTS, type StoredModel } from './stored.js';

/** Half a year and a week: a model made for 1 July serves to the end of December. */
export const MAX_MODEL_AGE_DAYS = 190;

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
  history: Dataset;
  maxAgeDays: number;
}

/** How a column has changed, up to the end of what a model saw. `shift` is where `seen` starts in `now`. */
function compare(seen: Column, now: Column, shift: number) {
  let [filled, corrected, squaredChange, squaredSize] = [0, 0, 0, 0];
  // Only whether a period was curtailed matters, and its size is that of a flag.
  const read = (value = NaN) => (seen.role === 'curtailed' ? Number(value > 0) : value);
  for (let period = 0; period < shift + seen.values.length; period++) {
    const before = read(seen.values[period - shift]);
    const after = read(now.values[period]);
    if (Number.isNaN(before)) {
      filled += Number(!Number.isNaN(after));
      continue;
    }
    corrected += Number(before !== after);
    squaredChange += (before - (after || 0)) ** 2;
    squaredSize += seen.role === 'curtailed' ? 1 : before ** 2;
  }
  const isMaterial =
    squaredChange > MAX_CORRECTION ** 2 * squaredSize || filled > MAX_FILLED * countValues(seen.values);
  return { key: seen.series.key, corrected, isMaterial };
}

async function checkFit(db: Database, model: StoredModel, { source, vantage, history }: FitQuery): Promise<Fit | null> {
  if (model.dataHash === history.hash) return { model, warnings: [] };
  const axis = axisBetween(model.trainedFrom, model.trainedTo, source.spec.stepMinutes);
  // A model of a young plant is soon outgrown.
  if (history.axis.periods > 2 * axis.periods) return null;

  // By this run's record, is what was known then still what the model saw? A backdated write on either side says no.
  const asOf = new Date(Math.min(model.asOf.getTime(), vantage.cutoff.asOf.getTime()));
  const seen = await readDataset(db, source, axis, { ...vantage, cutoff: { ...vantage.cutoff, asOf } });
  if (seen.hash !== model.dataHash) return null;

  const shift = (axis.startMs - history.axis.startMs) / (axis.stepMinutes * MINUTE_MS);
  const changes = seen.columns.map((column, position) => compare(column, history.columns[position]!, shift));
  if (changes.some((change) => change.isMaterial)) return null;
  const warnings = changes
    .filter((change) => change.corrected > 0)
    .map(
      ({ key, corrected }) =>
        `${corrected} of the values of series "${key}" that ${describeModel(model)} learned from have been corrected ` +
        'since, too slightly to train it again; trainingStart does so anyway.',
    );
  return { model, warnings };
}

/** A stored model that may stand in for one trained on this history, or null. */
export async function findFittingModel(db: Database, query: FitQuery): Promise<Fit | null> {
  const { cutoff, issuedAtMs } = query.vantage;
  const candidates = await db.forecastModel.findMany({
    where: {
      portfolioId: query.portfolioId,
      specHash: specHashOf(query.source.spec),
      lastKnownAt: { lte: cutoff.asOf },
      trainedTo: {
        lte: new Date(issuedAtMs),
        gt: new Date(spanOf(query.history.axis).toMs - query.maxAgeDays * DAY_MS),
      },
    },
    orderBy: [{ trainedTo: 'desc' }, { sequence: 'desc' }],
    omit: WITHOUT_WEIGHTS,
  });
  // The freshest of those that the run started with; else the first made since. That choice stays the same as more
  // models arrive, so the variants of a study plan on one forecast, in whatever order the workers take them.
  const older = candidates.filter((model) => model.sequence <= cutoff.sequence);
  const newer = candidates.filter((model) => model.sequence > cutoff.sequence).sort((a, b) => a.sequence - b.sequence);
  for (const model of [...older, ...newer]) {
    const fit = await checkFit(db, model, query);
    if (fit) return fit;
  }
  return null;
}
