// The plants that trade at Germany's real prices.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { readSmard } from '../../forecast/support.js';
import { daysOf, forecastSeries } from './outlook.js';

const SPANS = { scored: ['2024-07-01', '2024-12-31'], tuning: ['2024-01-01', '2024-06-30'] };
const QUICK_DAYS = 3;
/** The gate closes at noon. By then the auction before has given all of today's prices. */
const LEAD_HOURS = { metered: 12, price: 0 };
const DEMO = parse(readFileSync(new URL('../../../seeds/demo.yaml', import.meta.url), 'utf8'));

/** Its days, and each of the demo's series by key, forecast when first asked for. */
export function germany(options) {
  const { axis, columns } = readSmard(options.shared);
  const all = daysOf(axis, ...SPANS[options.tuning ? 'tuning' : 'scored']);
  const days = options.quick ? all.slice(0, QUICK_DAYS) : all;
  const metered = (name, kind) => {
    const { column, capacity, latitude, longitude } = DEMO.files[0].columns.find(({ series }) => series === name);
    const vendorForecast = kind === 'LOAD' ? undefined : columns[column.replace('_mw', '_da_forecast_mw')];
    const target = { name, kind, values: columns[column], capacity, latitude, longitude, vendorForecast };
    return { target, leadHours: LEAD_HOURS.metered };
  };
  const subjects = {
    offshore: metered('offshore', 'WIND'),
    pv: metered('pv', 'PV'),
    load: metered('load', 'LOAD'),
    price: {
      target: { name: 'price', kind: 'PRICE', values: columns.price_eur_mwh },
      knownAhead: ['offshore', 'onshore', 'pv'].map((name) => ({ name, values: columns[`${name}_da_forecast_mw`] })),
      leadHours: LEAD_HOURS.price,
    },
  };
  const made = {};
  return { axis, days, series: (key) => (made[key] ??= forecastSeries(axis, days, subjects[key], options)) };
}

/** The scenario `base` of the demo's manifest. */
export async function demoPlant({ axis, series }) {
  const assets = structuredClone(DEMO.scenarios[0].assets);
  const uses = [];
  for (const asset of Object.values(assets).flat()) {
    delete asset.name;
    for (const [field, profile] of Object.entries(asset).filter(([, value]) => value.series)) {
      uses.push({
        ...profile,
        key: asset.key ?? 'grid',
        field,
        maxMw: asset.capacityMw,
        series: await series(profile.series),
      });
    }
  }
  return { axis, currency: 'EUR', assets, uses };
}

/** 1 MW and 2 MWh, half full at midnight. A deviation costs what it costs the demo plant. */
export async function batteryPlant({ axis, series }) {
  const battery = {
    ...{ key: 'battery', capacityMwh: 2, maxChargeMw: 1, maxDischargeMw: 1, initialSoc: 0.5, finalSoc: 0.5 },
    ...{ chargeEfficiency: 0.95, dischargeEfficiency: 0.95, chargeCost: 4, dischargeCost: 4 },
  };
  const { imbalanceSpread } = DEMO.scenarios[0].assets.grid;
  const price = await series('price');
  return {
    ...{ axis, currency: 'EUR' },
    assets: { grid: { importLimitMw: 1, exportLimitMw: 1, imbalanceSpread }, storageUnits: [battery] },
    uses: ['buyPrice', 'sellPrice'].map((field) => ({ key: 'grid', field, series: price })),
  };
}
