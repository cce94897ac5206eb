import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { FORECAST_ENGINE_VERSION } from '../../forecast/index.js';
import type { Database, Portfolio, Series } from '../../platform/database.js';
import { deratingProblem, holidaysAt } from '../../portfolios/index.js';
import { finestStepOf, holdsAmounts, requireSeries, SITE_DETAILS, withDetailsAt } from '../../series/index.js';
import type { Recipe, Subject, SubjectTarget } from './subject.js';

export interface SpecTarget extends SubjectTarget {
  capacity?: number;
  latitude?: number;
  longitude?: number;
  tiltDegrees?: number;
  azimuthDegrees?: number;
  /** In a fleet, the inputs that this member reads. */
  inputs?: Pick<Recipe, 'knownAheadSeries' | 'pastSeries'>;
}

/** All that decides a model besides its data: a recipe, and what its series and portfolio said at the time. */
export interface ModelSpec extends Recipe<SpecTarget> {
  stepMinutes: number;
  offsetMinutes: number;
  timeZone: string;
  holidays?: string;
  /** Set if the targets are the members of a fleet: a hash of what they have in common. */
  fleet?: string;
  /** Set if it has learned nothing, and only marks the forecasts of a series with too little history. */
  standIn?: { lenderModelId?: string; lenderSeries?: string };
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

/** The models of a fleet have one hash, whichever of its members they serve. */
export function specHashOf(spec: ModelSpec): string {
  const targets = spec.targets.map(({ outages: _, ...target }) => target);
  return contentHash({ spec: spec.fleet ?? { ...spec, targets }, engineVersion: FORECAST_ENGINE_VERSION });
}

/** What a model does for one of its series: all of it, unless it is a fleet's. */
export function memberSpecOf(spec: ModelSpec, series: string): ModelSpec | undefined {
  const member = spec.targets.find((target) => target.series === series);
  if (!member || spec.fleet === undefined) return member && spec;
  const { inputs, ...target } = member;
  return { ...spec, ...inputs, targets: [target], fleet: undefined };
}

/** The baselines learn only the spread of their errors, which takes a moment. */
export function trainsNetwork({ settings }: Recipe): boolean {
  return settings.model !== 'PERSISTENCE' && settings.model !== 'VENDOR';
}

export function isOfPrices({ targets }: Recipe): boolean {
  return targets.every(({ kind }) => kind === 'PRICE');
}

export function seriesKeysIn({ targets, knownAheadSeries, pastSeries }: Recipe): string[] {
  const ofTargets = targets.flatMap((one) => [one.series, one.vendorSeries, one.curtailedSeries, one.capacitySeries]);
  return [...ofTargets.filter((key) => key !== undefined), ...knownAheadSeries, ...pastSeries];
}

/** The series of each recipe, by one statement. */
async function findSeriesOf(db: Database, portfolioId: string, subjects: Pick<Subject, 'recipe' | 'neededBy'>[]) {
  const keys = [...new Set(subjects.flatMap(({ recipe }) => seriesKeysIn(recipe)))];
  const stored = await db.series.findMany({ where: { portfolioId, key: { in: keys } } });
  const found = new Map(stored.map((series) => [series.key, series]));
  const maps = [];
  for (const { recipe, neededBy } of subjects) {
    const seriesByKey = new Map<string, Series>();
    for (const key of seriesKeysIn(recipe))
      seriesByKey.set(key, found.get(key) ?? (await requireSeries(db, portfolioId, key, neededBy)));
    maps.push(seriesByKey);
  }
  return maps;
}

function checkRecipe({ recipe, neededBy }: Subject, seriesByKey: Map<string, Series>): void {
  const refuse = (reason: string) => userError('INVALID_INPUT', `${neededBy} ${reason}`);
  const targetKeys = recipe.targets.map((target) => target.series);
  const keys = [...targetKeys, ...recipe.knownAheadSeries, ...recipe.pastSeries];
  const repeated = keys.find((key, position) => keys.indexOf(key) !== position);
  if (repeated) throw refuse(`names series "${repeated}" twice among its targets and inputs; keep one.`);
  for (const target of recipe.targets) {
    const { series, vendorSeries, capacitySeries, vendorIsDerated } = target;
    const named = targetKeys.find((key) => [vendorSeries, target.curtailedSeries, capacitySeries].includes(key));
    if (named)
      throw refuse(
        `has its target "${named}" as vendorSeries, curtailedSeries or capacitySeries; name another series.`,
      );
    if (vendorSeries === undefined && recipe.settings.model === 'VENDOR')
      throw refuse(`uses the model VENDOR, so "${series}" needs a vendorSeries.`);
    const { unit } = seriesByKey.get(series)!;
    for (const field of ['vendorSeries', 'capacitySeries'] as const) {
      const other = seriesByKey.get(target[field] ?? series)!;
      if (other.unit !== unit)
        throw refuse(`needs its ${field} "${other.key}" in ${unit}, the unit of "${series}", not in ${other.unit}.`);
    }
    if (capacitySeries !== undefined && target.kind === 'PRICE')
      throw refuse(`is of a price, which has no capacity; leave capacitySeries out.`);
    const problem = deratingProblem({ vendorSeries, capacitySeries, vendorIsDerated });
    if (problem) throw refuse(`is unclear: vendorIsDerated ${problem}.`);
  }
}

function specTargetOf(target: SubjectTarget, series: Series, { neededBy }: Subject): SpecTarget {
  if (target.capacitySeries !== undefined && series.capacity === null) {
    const message = `${neededBy} has a capacitySeries, so series "${series.key}" needs its rated capacity; set that with seriesUpdate.`;
    throw userError('INVALID_INPUT', message);
  }
  const details = SITE_DETAILS.map((name) => [name, series[name] ?? undefined] as const);
  return { ...target, ...Object.fromEntries(details) };
}

function specOfSubject(portfolio: Portfolio, subject: Subject, targetSeries: Series[]): ModelSpec {
  const { recipe } = subject;
  const coarsest = targetSeries.reduce((coarsest, series) =>
    stepToModel(series, subject) > stepToModel(coarsest, subject) ? series : coarsest,
  );
  const stepMinutes = modelStepMinutes(stepToModel(coarsest, subject));
  const followsCalendar = recipe.targets.some(({ kind }) => kind === 'LOAD' || kind === 'PRICE');
  return {
    ...recipe,
    targets: recipe.targets.map((target, position) => specTargetOf(target, targetSeries[position]!, subject)),
    knownAheadSeries: recipe.knownAheadSeries.toSorted(),
    pastSeries: recipe.pastSeries.toSorted(),
    stepMinutes,
    offsetMinutes: (coarsest.offsetMinutes ?? 0) % stepMinutes,
    timeZone: portfolio.timeZone,
    holidays: (followsCalendar && portfolio.holidays) || undefined,
  };
}

/** The sources of models that are yet to be found or trained. */
export async function resolveSources(
  db: Database,
  portfolio: Portfolio,
  subjects: Subject[],
  recordedThrough?: number,
): Promise<Source[]> {
  const maps = await findSeriesOf(db, portfolio.id, subjects);
  subjects.forEach((subject, at) => checkRecipe(subject, maps[at]!));
  const stored = subjects.flatMap(({ recipe }, at) => recipe.targets.map((target) => maps[at]!.get(target.series)!));
  const targetSeries = await withDetailsAt(db, stored, recordedThrough);
  const then = { ...portfolio, holidays: await holidaysAt(db, portfolio, recordedThrough) };
  return subjects.map((subject, at) => ({
    spec: specOfSubject(then, subject, targetSeries.splice(0, subject.recipe.targets.length)),
    seriesByKey: maps[at]!,
    neededBy: subject.neededBy,
  }));
}

/** The source of a stored model, as it was trained. */
export async function sourceOfSpec(
  db: Database,
  portfolioId: string,
  spec: ModelSpec,
  neededBy: string,
): Promise<Source> {
  const [seriesByKey] = await findSeriesOf(db, portfolioId, [{ recipe: spec, neededBy }]);
  return { spec, seriesByKey: seriesByKey!, neededBy };
}
