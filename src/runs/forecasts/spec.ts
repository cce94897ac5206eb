import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { FORECAST_ENGINE_VERSION } from '../../forecast/index.js';
import type { Database, Portfolio, Series } from '../../platform/database.js';
import { finestStepOf, holdsAmounts, requireSeries, withDetailsAt } from '../../series/index.js';
import type { Recipe, Subject, SubjectTarget } from './subject.js';

export type SpecTarget = SubjectTarget & { capacity?: number; latitude?: number; longitude?: number };

/** All that decides a model besides its data: a recipe, and what its series and portfolio said at the time. */
export interface ModelSpec extends Recipe<SpecTarget> {
  stepMinutes: number;
  offsetMinutes: number;
  timeZone: string;
}

/** A spec with the series that it names, ready to be read. */
export interface Source {
  spec: ModelSpec;
  seriesByKey: Map<string, Series>;
  neededBy: string;
}

/** In order of preference. */
const MODEL_STEPS_MINUTES = [15, 10, 20, 30, 60];

export function modelStepMinutes(seriesStepMinutes: number): number {
  return MODEL_STEPS_MINUTES.find((step) => step % seriesStepMinutes === 0) ?? 60;
}

/** A series is modelled at its first step, unless a plan has shorter ones and the series has moved to such. */
function stepToModel(series: Series, { planStepMinutes = Infinity }: Subject): number {
  // Reads scale an amount to the first step, so a finer forecast of one would misstate its periods.
  const isFiner = planStepMinutes < modelStepMinutes(series.stepMinutes) && !holdsAmounts(series);
  return isFiner ? finestStepOf(series) : series.stepMinutes;
}

export function specHashOf(spec: ModelSpec): string {
  return contentHash({ spec, engineVersion: FORECAST_ENGINE_VERSION });
}

async function findSeriesOf(db: Database, portfolioId: string, recipe: Recipe, neededBy: string) {
  const ofTargets = recipe.targets.flatMap((target) => [target.series, target.vendorSeries, target.curtailedSeries]);
  const keys = [...ofTargets.filter((key) => key !== undefined), ...recipe.knownAheadSeries, ...recipe.pastSeries];
  const found = await db.series.findMany({ where: { portfolioId, key: { in: keys } } });
  const seriesByKey = new Map(found.map((series) => [series.key, series]));
  for (const key of keys) {
    if (!seriesByKey.has(key)) seriesByKey.set(key, await requireSeries(db, portfolioId, key, neededBy));
  }
  return seriesByKey;
}

function checkRecipe({ recipe, neededBy }: Subject, seriesByKey: Map<string, Series>): void {
  const refuse = (reason: string) => userError('INVALID_INPUT', `${neededBy} ${reason}`);
  const targetKeys = recipe.targets.map((target) => target.series);
  const keys = [...targetKeys, ...recipe.knownAheadSeries, ...recipe.pastSeries];
  const repeated = keys.find((key, position) => keys.indexOf(key) !== position);
  if (repeated) throw refuse(`names series "${repeated}" twice among its targets and inputs; keep one.`);
  for (const { series, vendorSeries, curtailedSeries } of recipe.targets) {
    const target = targetKeys.find((key) => key === vendorSeries || key === curtailedSeries);
    if (target) throw refuse(`has its target "${target}" as vendorSeries or curtailedSeries; name another series.`);
    if (vendorSeries === undefined) {
      if (recipe.settings.model === 'VENDOR')
        throw refuse(`uses the model VENDOR, so "${series}" needs a vendorSeries.`);
      continue;
    }
    const [unit, vendorUnit] = [series, vendorSeries].map((key) => seriesByKey.get(key)!.unit);
    if (unit !== vendorUnit) {
      throw refuse(
        `needs its vendorSeries "${vendorSeries}" in ${unit}, the unit of "${series}", not in ${vendorUnit}.`,
      );
    }
  }
}

/** The source of a model that is yet to be found or trained. */
export async function resolveSource(
  db: Database,
  portfolio: Portfolio,
  subject: Subject,
  recordedThrough?: number,
): Promise<Source> {
  const { recipe, neededBy } = subject;
  const seriesByKey = await findSeriesOf(db, portfolio.id, recipe, neededBy);
  checkRecipe(subject, seriesByKey);
  const stored = recipe.targets.map((target) => seriesByKey.get(target.series)!);
  const targetSeries = await withDetailsAt(db, stored, recordedThrough);
  const coarsest = targetSeries.reduce((coarsest, series) =>
    stepToModel(series, subject) > stepToModel(coarsest, subject) ? series : coarsest,
  );
  const stepMinutes = modelStepMinutes(stepToModel(coarsest, subject));
  const spec: ModelSpec = {
    ...recipe,
    targets: recipe.targets.map((target, position) => {
      const { capacity, latitude, longitude } = targetSeries[position]!;
      return {
        ...target,
        capacity: capacity ?? undefined,
        latitude: latitude ?? undefined,
        longitude: longitude ?? undefined,
      };
    }),
    knownAheadSeries: recipe.knownAheadSeries.toSorted(),
    pastSeries: recipe.pastSeries.toSorted(),
    stepMinutes,
    offsetMinutes: (coarsest.offsetMinutes ?? 0) % stepMinutes,
    timeZone: portfolio.timeZone,
  };
  return { spec, seriesByKey, neededBy };
}

/** The source of a stored model, as it was trained. */
export async function sourceOfSpec(
  db: Database,
  portfolioId: string,
  spec: ModelSpec,
  neededBy: string,
): Promise<Source> {
  return { spec, seriesByKey: await findSeriesOf(db, portfolioId, spec, neededBy), neededBy };
}
