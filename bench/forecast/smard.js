import { backtest } from '../../dist/forecast/index.js';
import { cpuSeconds, holdsItsShare, inputsOf, QUICK_SETTINGS, readSmard, round } from './support.js';

const OPERATORS_FORECASTS = ['offshore_da_forecast_mw', 'onshore_da_forecast_mw', 'pv_da_forecast_mw'];
const SERIES = [
  { name: 'offshore_mw', kind: 'WIND', vendor: 'offshore_da_forecast_mw' },
  { name: 'pv_mw', kind: 'PV', vendor: 'pv_da_forecast_mw' },
  // The bar is XGBoost on lags and the calendar.
  { name: 'load_mw', kind: 'LOAD', bar: 2836 },
  { name: 'price_eur_mwh', kind: 'PRICE', bar: 32, leadHours: 0, inputs: OPERATORS_FORECASTS },
];

/**
 * July to December 2024 from one model trained before, each day forecast twelve hours before it starts. The prices of
 * those twelve hours are known by then.
 */
export async function smard({ shared, quick, seed }) {
  const { axis, columns } = readSmard(shared);
  const period = {
    fromMs: Date.parse('2024-07-01T00:00+02:00'),
    toMs: Date.parse(quick ? '2024-07-08T00:00+02:00' : '2025-01-01T00:00+01:00'),
  };
  const rows = [];
  for (const { name, kind, vendor: vendorName, bar, leadHours, inputs = [] } of SERIES) {
    const targets = [{ name, kind, values: columns[name], vendorForecast: columns[vendorName] }];
    const data = { ...axis, targets, knownAhead: inputsOf(columns, inputs) };
    const startS = cpuSeconds();
    let trainedS;
    const { scores } = await backtest(
      { data, ...period, leadHours, seed, settings: quick ? QUICK_SETTINGS : {} },
      (_, stage) => {
        if (stage === 'trained') trainedS = cpuSeconds();
      },
    );
    const [{ model, persistence, vendor }] = scores;
    rows.push({
      name,
      rmse: round(model.rmse, 1),
      vendor: round(vendor?.rmse, 1),
      persistence: round(persistence.rmse, 1),
      bias: round(model.bias, 1),
      inBandPercent: round(model.coveragePercent, 1),
      trainingCpuS: round(trainedS - startS, 1),
      met: model.rmse <= (bar ?? vendor.rmse) && holdsItsShare(model.coveragePercent),
    });
  }
  console.table(rows);
  return quick || rows.every(({ met }) => met);
}
