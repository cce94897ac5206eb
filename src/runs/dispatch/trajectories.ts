import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import { nameFirstFew } from '../../core/words.js';
import {
  drawTrajectories,
  estimateDependence,
  fieldOf,
  listAssets,
  type CaseFile,
  type UncertainProfile,
} from '../../dispatch/index.js';
import { readResampled, requireSeries } from '../../series/index.js';
import type { Execution } from '../lifecycle/execution.js';
import type { UncertaintyOptions } from './operation-options.js';
import { describeUse, type ProfileValues } from './profile-uses.js';

const HISTORY_DAYS = 60;

/**
 * Recent errors of the forecast that every series has a history of: the vendor's, or else persistence. Only their ranks
 * are used. Our own stored forecasts would make a run depend on which other runs happened to come before it.
 */
async function pastErrors({ context: { db }, run }: Execution, caseFile: CaseFile, use: ProfileValues) {
  const { stepMinutes } = caseFile;
  const stepMs = stepMinutes * MINUTE_MS;
  const periods = Math.floor((HISTORY_DAYS * DAY_MS) / stepMs);
  const firstMs = Date.parse(caseFile.start);
  const startMs = firstMs + (Math.floor((run.asOf.getTime() - firstMs) / stepMs) - periods) * stepMs;
  const query = async (key: string, lagMs: number) => ({
    series: await requireSeries(db, run.portfolioId, key, describeUse(use)),
    axis: { startMs: startMs - lagMs, stepMinutes, periods },
    cutoff: { asOf: run.asOf, sequence: run.startSequence },
  });
  const { series, forecast } = use.profile;
  const [actual, persistence, vendor] = await readResampled(db, [
    await query(series, 0),
    await query(series, (fieldOf(use.assetKind, use.field).forecastAs === 'LOAD' ? 7 : 1) * DAY_MS),
    ...(forecast?.vendorSeries ? [await query(forecast.vendorSeries, 0)] : []),
  ]);
  const expected = vendor && vendor.filter(Number.isFinite).length >= periods / 2 ? vendor : persistence!;
  return actual!.map((value, t) => value - expected[t]!);
}

const isDrawn = ({ assetKind, field, quantiles }: ProfileValues) =>
  quantiles && (fieldOf(assetKind, field).uncertain || field === 'buyPrice' || field === 'sellPrice');

function undrawnWarnings(frozen: readonly ProfileValues[]): string[] {
  const names = frozen.filter((use) => use.quantiles && !isDrawn(use)).map(describeUse);
  const warning =
    `Every trajectory has the same forecast for ${nameFirstFew(names)}, ` +
    'so the spread of costs leaves out its errors.';
  return names.length > 0 ? [warning] : [];
}

/** Draws trajectories from the quantiles of the forecast wind, sun, load and day-ahead prices, with the run's seed. */
export async function withTrajectories(
  execution: Execution,
  caseFile: CaseFile,
  frozen: readonly ProfileValues[],
  { trajectories: count, ...risk }: UncertaintyOptions,
): Promise<{ caseFile: CaseFile; warnings: string[] }> {
  const uses = frozen.filter(isDrawn);
  // A negative scale turns a series' high errors into low ones, so it is a source of its own.
  const sourceName = ({ profile }: ProfileValues) => `${Math.sign(profile.scale)} ${profile.series}`;
  const sources = [...new Map(uses.map((use) => [sourceName(use), use])).values()];
  const errors = [];
  for (const use of sources) {
    errors.push((await pastErrors(execution, caseFile, use)).map((error) => error * use.profile.scale));
  }
  const dependence = estimateDependence(errors, caseFile.stepMinutes);

  const assets = new Map(listAssets(caseFile).map(({ key, values }) => [key, values]));
  const ceilingMw = ({ assetKind, assetKey, field }: ProfileValues) => {
    const { atMost } = fieldOf(assetKind, field);
    return atMost ? (assets.get(assetKey)![atMost] as number) : Infinity;
  };
  const profiles = uses.map((use): UncertainProfile => ({
    key: use.assetKey,
    field: use.field as UncertainProfile['field'],
    source: sources.findIndex((source) => sourceName(source) === sourceName(use)),
    quantiles: use.quantiles!,
    maxMw: ceilingMw(use),
  }));
  const trajectories = drawTrajectories(profiles, dependence, {
    periods: caseFile.periods,
    count,
    seed: execution.run.seed,
  });
  const warnings = dependence.assumed.map(
    (source) =>
      `Series "${sources[source]!.profile.series}" has too few past errors to estimate their correlation over time; ` +
      'the trajectories assume 0.9 from hour to hour.',
  );
  return { caseFile: { ...caseFile, trajectories, risk }, warnings: [...undrawnWarnings(frozen), ...warnings] };
}
