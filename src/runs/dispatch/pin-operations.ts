import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { checkMeasuredState, fieldOf, listAssets, slotAssets, type ListedAsset } from '../../dispatch/index.js';
import type { Portfolio } from '../../platform/database.js';
import { profilesOf, type Assets, type Profile } from '../../portfolios/index.js';
import { lookUpSeries, readResampled, type Axis } from '../../series/index.js';
import type { OperationOptions, PinnedOperations } from './operation-options.js';
import { inherit } from './parent.js';

interface Subject {
  portfolio: Portfolio;
  assets: Assets;
  horizon: Axis;
  asOf: Date;
}

const isForecast = (profile: Profile) => 'series' in profile && profile.forecast !== undefined;

const isUncertain = ({ kind, values }: ListedAsset) =>
  profilesOf(values).some(([field, profile]) => isForecast(profile) && fieldOf(kind.name, field).uncertain);

function checkOptions({ assets, horizon }: Subject, { state, positionMw, uncertainty, trial }: OperationOptions): void {
  if (state) checkMeasuredState(assets, state, 'state');
  if (positionMw && !assets.grid) {
    throw userError('INVALID_INPUT', 'positionMw: the scenario has no grid connection; leave it out.', 'positionMw');
  }
  if (positionMw && positionMw.length !== horizon.periods) {
    const message = `positionMw: has ${positionMw.length} values, but the run has ${horizon.periods} periods.`;
    throw userError('INVALID_INPUT', message, 'positionMw');
  }
  if (((uncertainty?.trajectories ?? 1) > 1 || trial) && !listAssets(assets).some(isUncertain)) {
    const message =
      'No wind farm, PV plant or load of this scenario has a forecast, so there are no quantiles to draw ' +
      'trajectories from and no forecasts to compare. Give one of them a profile with `forecast`.';
    throw userError('INVALID_INPUT', message, trial ? 'scenario' : 'uncertainty');
  }
}

/** Imbalance prices are mostly published after the event, so a plan must be able to do without them. */
async function omitsImbalancePrices({ db }: Context, subject: Subject): Promise<boolean> {
  const { portfolio, assets, horizon: axis, asOf } = subject;
  for (const profile of [assets.grid?.imbalanceBuyPrice, assets.grid?.imbalanceSellPrice]) {
    if (!profile || 'constant' in profile) continue;
    if (profile.forecast) continue;
    const series = await lookUpSeries(db, portfolio.id, profile.series);
    if (!series || (await readResampled(db, [{ series, axis, cutoff: { asOf } }]))[0]!.some(Number.isNaN)) return true;
  }
  return false;
}

/** Checks the options against the plant, in the transaction that starts the run. */
export async function pinOperationOptions(
  context: Context,
  subject: Subject,
  options: OperationOptions,
): Promise<PinnedOperations> {
  checkOptions(subject, options);
  const { uncertainty, unservedEnergyPrice, parentRunId, state, trial, balancing = 'GRID_FIRST' } = options;
  const { portfolio, horizon } = subject;
  const inherited =
    parentRunId === undefined ? {} : await inherit(context, parentRunId, { portfolioId: portfolio.id, horizon });
  const positionMw = subject.assets.grid && (options.positionMw ?? inherited.positionMw);
  return {
    ...{ balancing, uncertainty, unservedEnergyPrice, parentRunId, state, trial, positionMw },
    carriedState: inherited.carriedState,
    omitsImbalancePrices: await omitsImbalancePrices(context, subject),
  };
}

function withPersistence<Asset extends object>(asset: Asset): Asset {
  const forecast = { model: 'PERSISTENCE', knownAheadSeries: [], pastSeries: [] };
  const changed = profilesOf(asset).filter(([, profile]) => isForecast(profile));
  return { ...asset, ...Object.fromEntries(changed.map(([field, profile]) => [field, { ...profile, forecast }])) };
}

/** The assets as the plan is to see them. */
export function prepareAssets(assets: Assets, pinned: PinnedOperations): Assets {
  const prepared = { ...assets };
  if (assets.grid && pinned.omitsImbalancePrices) {
    const { imbalanceBuyPrice, imbalanceSellPrice, ...grid } = assets.grid;
    prepared.grid = grid;
  }
  if (!pinned.trial?.persistence) return prepared;
  const simplified = listAssets(prepared).map((asset) =>
    isUncertain(asset) ? { ...asset, values: withPersistence(asset.values) } : asset,
  );
  return slotAssets(simplified) as Assets;
}
