import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import { GRID_KEY } from '../../dispatch/index.js';
import type { Run } from '../../platform/database.js';
import { lookUpSeries, periodStartMs, readResampled } from '../../series/index.js';
import { actualSeriesOf, auctionPriceOf } from '../dispatch/auction-price.js';
import { readProfiles } from '../dispatch/profiles.js';
import { scaled } from '../dispatch/profile-uses.js';
import { describeFinerSeries } from '../dispatch/steps.js';
import { readSource } from '../settlement/actuals.js';

/** Exchanges publish prices to the cent. */
const PRICE_TOLERANCE = 0.005;

/** The given prices, checked, or else those of the auction's series as they are known now. */
export async function readClearingPrices({ db, now }: Context, bid: Run, given: number[] | undefined, gate: Date) {
  const { portfolio, assets, axis } = await readSource(db, bid);
  const price = auctionPriceOf(assets)!;
  const profile = { series: actualSeriesOf(price), scale: price.scale, offset: price.offset };
  const cutoff = { asOf: now() };
  const readAsOf = async (asOf: Date) => {
    const series = await lookUpSeries(db, portfolio.id, profile.series);
    return scaled(profile, series ? (await readResampled(db, [{ series, axis, cutoff: { asOf } }]))[0]! : []);
  };
  if (!given) {
    const use = { assetKey: GRID_KEY, assetKind: 'GRID_CONNECTION', field: 'sellPrice', profile } as const;
    const read = await readProfiles(db, { portfolio, axis, cutoff }, [use]);
    const finer = describeFinerSeries(read);
    const warnings = finer ? [`Each curve cleared at its period's mean of ${finer}.`] : [];
    const prices = read[0]!.values;
    if ((await readAsOf(gate)).every((early, t) => Math.abs(early - prices[t]!) <= PRICE_TOLERANCE)) {
      warnings.push(
        `Series "${profile.series}" had these prices before the gate closed, so they may be a forecast and not the ` +
          "auction's. If so, correct this clearing.",
      );
    }
    return { prices, seriesKey: profile.series, warnings };
  }

  if (given.length !== axis.periods) {
    const message =
      `prices: has ${given.length} values, but ${bid.day} has ${(axis.periods * axis.stepMinutes) / 60} hours in ` +
      `${portfolio.timeZone}, which the bid covers in ${axis.periods} periods of ${axis.stepMinutes} minutes.`;
    throw userError('INVALID_INPUT', message, 'prices');
  }
  const stored = await readAsOf(cutoff.asOf);
  const differing = [...stored.keys()].filter((t) => Math.abs(stored[t]! - given[t]!) > PRICE_TOLERANCE);
  const warnings = differing
    .slice(0, 1)
    .map(
      (t) =>
        `The prices differ from series "${profile.series}" in ${differing.length} of ${axis.periods} periods, first at ` +
        `${formatInstant(periodStartMs(axis, t))}. Plans on this clearing use the prices that were given.`,
    );
  if (price.scale !== 1 || price.offset !== 0) {
    warnings.push(
      `The prices are taken as the grid's sellPrice, which is ${price.scale} × series "${profile.series}" + ` +
        `${price.offset}. If they are in the terms of that series, convert them and correct this clearing.`,
    );
  }
  return { prices: given, seriesKey: null, warnings };
}
