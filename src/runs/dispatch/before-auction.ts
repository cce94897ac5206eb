// A run that is made before its day's auction, and so must do without that day's prices.
import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { localTimeSchema, timeOnDayBefore } from '../../core/days.js';
import { userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import { strictObject } from '../../core/validation.js';
import type { Database, Run } from '../../platform/database.js';
import { forecastSchema, type Assets } from '../../portfolios/index.js';
import { lookUpSeries, readResampled, type Axis } from '../../series/index.js';
import { resolveAsOf } from '../lifecycle/fields.js';
import { actualSeriesOf, auctionPriceOf, followsAuction, mapAuctionProfiles } from './auction-price.js';
import { describeUse, profileUses } from './profile-uses.js';

/** That of Europe's coupled day-ahead auction, in Central Europe. */
export const DEFAULT_GATE_CLOSURE = '12:00';

export const beforeAuctionSchema = strictObject({
  gateClosure: localTimeSchema.default(DEFAULT_GATE_CLOSURE),
  priceForecast: forecastSchema.optional(),
});
export type BeforeAuction = z.output<typeof beforeAuctionSchema>;

export function gateOf(day: string, { gateClosure }: Pick<BeforeAuction, 'gateClosure'>, timeZone: string): Date {
  return timeOnDayBefore(day, gateClosure, timeZone);
}

export function resolveAsOfBeforeGate(context: Context, given: Date | undefined, gate: Date): Date {
  if (!given || given <= gate) return resolveAsOf(context, given, gate);
  const message = `asOf: the gate closes at ${formatInstant(gate)}, and a bid sees nothing later; give an earlier time, or another gateClosure.`;
  throw userError('INVALID_INPUT', message, 'asOf');
}

export function checkAuctionPrice(assets: Assets): void {
  if (auctionPriceOf(assets)) return;
  const message = assets.grid
    ? "scenario: the grid's sellPrice is the auction's price, and is a constant; let it follow the series of day-ahead prices."
    : 'scenario: it has no grid connection, so there is nothing to bid.';
  throw userError('INVALID_INPUT', message, 'scenario');
}

/** A series that stands in for the real prices is somebody's forecast of them, and becomes the model's input. */
export function withPriceForecast(assets: Assets, { priceForecast }: BeforeAuction): Assets {
  const price = auctionPriceOf(assets)!;
  const series = price.forecast ? price.series : actualSeriesOf(price);
  const forecast = { ...(priceForecast ?? price.forecast ?? forecastSchema.parse({})) };
  if (series !== price.series) forecast.vendorSeries ??= price.series;
  return mapAuctionProfiles(assets, (profile) => ({ ...profile, series, forecast }));
}

async function knownPriceWarnings(db: Database, run: Run, assets: Assets, axis: Axis): Promise<string[]> {
  const key = actualSeriesOf(auctionPriceOf(assets)!);
  const series = await lookUpSeries(db, run.portfolioId, key);
  const cutoff = { asOf: run.asOf, sequence: run.startSequence };
  const [prices] = series ? await readResampled(db, [{ series, axis, cutoff }]) : [];
  if (!prices?.some(Number.isFinite)) return [];
  const finding = `Series "${key}" has prices of ${run.day} that count as known at ${formatInstant(run.asOf)}, before their auction.`;
  const cure = 'Import them with the time at which they were published, or correct gateClosure.';
  const reader = profileUses(assets).find(
    ({ profile: { forecast } }) => forecast?.vendorSeries === key || forecast?.knownAheadSeries.includes(key),
  );
  if (reader)
    throw userError('INVALID_INPUT', `${finding} The forecast of ${describeUse(reader)} would read them. ${cure}`);
  return [`${finding} They were not used, but other series may be dated too early as well. ${cure}`];
}

/** For assets as `withPriceForecast` leaves them. Throws where the run would see the prices that it bids for. */
export async function warningsBeforeAuction(db: Database, run: Run, assets: Assets, axis: Axis, gate: Date) {
  const warnings = await knownPriceWarnings(db, run, assets, axis);
  if (!run.isBid) return warnings;
  const { series, scale, offset } = auctionPriceOf(assets)!;
  if (run.createdAt > gate) {
    warnings.push(
      `The gate closed at ${formatInstant(gate)}, so these are the curves that could have been bid by then.`,
    );
  }
  const version = await db.scenarioVersion.findUniqueOrThrow({ where: { id: run.versionId! } });
  if (version.createdAt > gate) {
    warnings.push(
      `Version ${version.number} of the scenario was saved after the gate closed, so it may hold outages or limits that were not known by then.`,
    );
  }
  if (scale !== 1 || offset !== 0) {
    warnings.push(
      `The curves and their clearing are in the grid's sellPrice, which is ${scale} × series "${series}" + ${offset}. ` +
        "Convert their prices if the exchange's differ from that.",
    );
  }
  if (!followsAuction(assets, assets.grid!.buyPrice)) {
    warnings.push(
      `The grid's buyPrice does not follow series "${series}", so purchases are not paid at the auction's price.`,
    );
  }
  return warnings;
}
