// Hornsea 1 and East England's PV, settled at Great Britain's real single imbalance price.
import { fixed, printTable } from '../../dispatch/support.js';
import { readData } from '../../forecast/support.js';
import { daysOf, forecastSeries } from './outlook.js';
import { dailyMean, meanOf, POINT, savingOf, trade } from './trading.js';

/** The competition's days begin at 23:00 UTC, also in summer. */
const TIME_ZONE = 'Etc/GMT-1';
/** The gate closes at 09:20. In summer, the last hour before such a day belongs to the auction that is being bid for. */
const LEAD_HOURS = { output: 15, price: 1 };
const CAPACITY_MW = 3600;

async function sitePlant(axis, columns, days, options) {
  const toMw = (energyMwh) => (energyMwh * 60) / axis.stepMinutes;
  const values = columns.wind_mwh.map((mwh, t) => toMw(mwh + columns.pv_mwh[t]));
  const vendorForecast = columns.team_forecast_mwh.map(toMw);
  const subjects = [
    {
      // The file has no weather, so the product puts its quantiles around one team's forecast.
      target: { name: 'hornsea', kind: 'WIND', values, vendorForecast, capacity: CAPACITY_MW },
      ...{ leadHours: LEAD_HOURS.output, settings: { model: 'VENDOR' } },
    },
    { target: { name: 'gb-price', kind: 'PRICE', values: columns.day_ahead_gbp_mwh }, leadHours: LEAD_HOURS.price },
  ];
  const output = await forecastSeries(axis, days, subjects[0], options);
  const price = await forecastSeries(axis, days, subjects[1], options);
  return {
    ...{ axis, currency: 'GBP' },
    assets: {
      grid: { importLimitMw: 0, exportLimitMw: CAPACITY_MW },
      windFarms: [{ key: 'site', capacityMw: CAPACITY_MW }],
    },
    uses: [
      { key: 'site', field: 'availableMw', series: output, maxMw: CAPACITY_MW },
      ...['buyPrice', 'sellPrice'].map((field) => ({ key: 'grid', field, series: price })),
    ],
  };
}

/** It has no target but that every day is settled. The site's bids are taken not to move either price. */
export async function heftcom(options) {
  const { axis, columns } = readData(options.shared, 'data/heftcom/hornsea.csv', TIME_ZONE);
  const days = daysOf(axis, '2024-02-20', options.quick ? '2024-02-22' : '2024-05-19');
  const settling = (actual, { first, periods }) => {
    const imbalancePrice = Array.from(columns.imbalance_gbp_mwh.subarray(first, first + periods));
    return { actual: { ...actual, grid: { ...actual.grid, imbalancePrice } } };
  };
  const plant = await sitePlant(axis, columns, days, options);
  const settled = await trade(plant, days, { trajectories: 30, bidding: {}, seed: options.seed, settling });
  const short = (totals) => totals.realisedCost - (totals.hindsightCostWithoutBets ?? totals.hindsightCost);
  printTable(
    `HEFTCom, ${days.length} days from ${days[0].day}; GBP or MWh a day, ± the standard error`,
    Object.entries(settled).map(([way, totals]) => ({
      Strategy: way,
      Revenue: fixed(-meanOf(totals, 'realisedCost'), 0),
      'Short of hindsight without bets': dailyMean(totals.map(short)).text(0),
      'Short of hindsight that bets': fixed(meanOf(totals, 'regret'), 0),
      Imbalance: fixed(meanOf(totals, 'imbalanceMwh'), 0),
      'Gain on the first': way === POINT ? '' : savingOf(settled, way, POINT).text(0),
    })),
  );
  return Object.values(settled).every((totals) => totals.every(({ realisedCost }) => Number.isFinite(realisedCost)));
}
