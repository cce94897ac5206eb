import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { checkMeasuredState, fieldOf, listAssets, slotAssets, type ListedAsset } from '../../dispatch/index.js';
import type { Portfolio } from '../../platform/database.js';
import { profilesOf, type Assets, type Profile } from '../../portfolios/index.js';
import { lookUpSeries, readResampled, type Axis } from '../../series/index.js';
import { checkWithinClearing, clearedOn, findClearing, pinClearing } from './after-auction.js';
import { actualSeriesOf, auctionPriceOf } from './auction-price.js';
import { checkAuctionPrice, withPriceForecast } from './before-auction.js';
import type { OperationOptions, PinnedOperations } from './operation-options.js';
import { inherit } from './parent.js';
import { requestOf } from './request.js';

interface Subject {
  portfolio: Portfolio;
  assets: Assets;
  horizon: Axis;
  asOf: Date;
  /** Of a run that is made before its day's auction. */
  gate?: Date;
}

const isForecast = (profile: Profile) => 'series' in profile && profile.forecast !== undefined;

export const isUncertain = ({ kind, values }: ListedAsset) =>
  profilesOf(values).some(([field, profile]) => isForecast(profile) && fieldOf(kind.name, field).uncertain);

function checkOptions({ assets, horizon }: Subject, options: OperationOptions): void {
  const { state, positionMw, uncertainty, trial, beforeAuction, clearingId } = options;
  if (beforeAuction) checkAuctionPrice(assets);
  if (clearingId !== undefined && !assets.grid) {
    throw userError('INVALID_INPUT', 'clearingId: the scenario has no grid connection; leave it out.', 'clearingId');
  }
  if (state) checkMeasuredState(assets, state, 'state');
  if (positionMw && !assets.grid) {
    throw userError('INVALID_INPUT', 'positionMw: the scenario has no grid connection; leave it out.', 'positionMw');
  }
  if (positionMw && positionMw.length !== horizon.periods) {
    const message = `positionMw: has ${positionMw.length} values, but the run has ${horizon.periods} periods.`;
    throw userError('INVALID_INPUT', message, 'positionMw');
  }
  const needsForecast = (uncertainty?.trajectories ?? 1) > 1 || trial?.persistence;
  if (needsForecast && !beforeAuction && !listAssets(assets).some(isUncertain)) {
    const message =
      'No wind farm, PV plant or load of this scenario has a forecast, so there are no quantiles to draw ' +
      'trajectories from and no forecasts to compare. Give one of them a profile with `forecast`.';
    throw userError('INVALID_INPUT', message, trial ? 'scenario' : 'uncertainty');
  }
}

/** Imbalance prices are mostly published after the event, so a plan must be able to do without them. */
async function omitsImbalancePrices({ db }: Context, subject: Subject, isBeforeAuction: boolean): Promise<boolean> {
  const { portfolio, assets, horizon: axis, asOf } = subject;
  for (const profile of [assets.grid?.imbalanceBuyPrice, assets.grid?.imbalanceSellPrice]) {
    if (!profile || !('series' in profile)) continue;
    if (isBeforeAuction && actualSeriesOf(profile) === actualSeriesOf(auctionPriceOf(assets)!)) return true;
    if (profile.forecast) continue;
    const series = await lookUpSeries(db, portfolio.id, profile.series);
    if (!series || (await readResampled(db, [{ series, axis, cutoff: { asOf } }]))[0]!.some(Number.isNaN)) return true;
  }
  return false;
}

/** The position that cleared. Unless the run is told otherwise, it starts from the state that the bid reckoned with. */
async function takeFromClearing({ db }: Context, subject: Subject, options: OperationOptions) {
  if (options.clearingId === undefined) return {};
  const found = await findClearing(db, subject.portfolio.id, options.clearingId);
  const clearing = await pinClearing(db, found);
  const positionMw = clearedOn(subject.horizon, clearing, 'positionMw');
  if (options.parentRunId !== undefined || subject.horizon.startMs !== clearing.startMs)
    return { clearing, positionMw };
  const { carriedState, state } = requestOf(found.bidRun).operations;
  return { clearing, positionMw, carriedState, state };
}

/** Checks the options against the plant, in the transaction that starts the run. */
export async function pinOperationOptions(
  context: Context,
  subject: Subject,
  options: OperationOptions,
): Promise<PinnedOperations> {
  checkOptions(subject, options);
  const { uncertainty, unservedEnergyPrice, parentRunId, state, trial, balancing = 'GRID_FIRST' } = options;
  const { beforeAuction, bidding, pooling } = options;
  const { portfolio, horizon, gate } = subject;
  const inherited: Partial<PinnedOperations> = {
    ...(parentRunId !== undefined &&
      (await inherit(context, parentRunId, { portfolioId: portfolio.id, horizon, gate }))),
    ...(await takeFromClearing(context, subject, options)),
  };
  const positionMw = subject.assets.grid && (options.positionMw ?? inherited.positionMw);
  const clearing = subject.assets.grid && inherited.clearing;
  if (clearing) checkWithinClearing(clearing, horizon);
  if (bidding && positionMw) {
    const message = 'parentRunId: that run has a position on this day; name the plan that ends as the day begins.';
    throw userError('INVALID_INPUT', message, 'parentRunId');
  }
  return {
    ...{ balancing, uncertainty, unservedEnergyPrice, parentRunId, state: state ?? inherited.state, trial, positionMw },
    ...{ beforeAuction, bidding, clearing, pooling },
    carriedState: inherited.carriedState,
    omitsImbalancePrices: await omitsImbalancePrices(context, subject, beforeAuction !== undefined),
  };
}

function withPersistence<Asset extends object>(asset: Asset): Asset {
  const forecast = { model: 'PERSISTENCE', knownAheadSeries: [], pastSeries: [] };
  const changed = profilesOf(asset).filter(([, profile]) => isForecast(profile));
  return { ...asset, ...Object.fromEntries(changed.map(([field, profile]) => [field, { ...profile, forecast }])) };
}

/** The assets as the plan is to see them. */
export function prepareAssets(assets: Assets, pinned: PinnedOperations): Assets {
  const prepared = pinned.beforeAuction ? withPriceForecast(assets, pinned.beforeAuction) : { ...assets };
  if (prepared.grid && pinned.omitsImbalancePrices) {
    const { imbalanceBuyPrice, imbalanceSellPrice, ...grid } = prepared.grid;
    prepared.grid = grid;
  }
  if (!pinned.trial?.persistence) return prepared;
  const simplified = listAssets(prepared).map((asset) =>
    isUncertain(asset) ? { ...asset, values: withPersistence(asset.values) } : asset,
  );
  return slotAssets(simplified) as Assets;
}
