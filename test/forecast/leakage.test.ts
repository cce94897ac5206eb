import { backtest, dataWindow } from '../../src/forecast/index.js';
import { dataOf, dayAhead, drift, hourMs, pvPlant, TINY, townLoad, train, windFarm } from './synthetic.js';

const DAYS = 45;
const SERIES = { WIND: windFarm(DAYS).power, PV: pvPlant(DAYS), LOAD: townLoad(DAYS), PRICE: drift(DAYS, 5) };

/** Measurements are spoiled from one hour on, and forecasts by others from another. */
function spoiled(kind, measuredFrom = Infinity, aheadFrom = Infinity) {
  const spoil = (values, from) => values.map((value, hour) => (hour < from ? value : [-999, NaN, 1e6][hour % 3]));
  const values = SERIES[kind];
  const target = {
    name: 'target',
    kind,
    values: spoil(values, measuredFrom),
    curtailed: spoil(
      values.map(() => 0),
      measuredFrom,
    ),
    vendorForecast: spoil(
      values.map((value, hour) => value * (1 + Math.sin(hour) / 10)),
      aheadFrom,
    ),
  };
  return dataOf(target, {
    knownAhead: [{ name: 'weather', values: spoil(drift(DAYS, 2), aheadFrom) }],
    past: [{ name: 'measured', values: spoil(drift(DAYS, 3), measuredFrom) }],
  });
}

test.each([
  ['WIND', 'IMPROVED_LSTM'],
  ['PV', 'IMPROVED_LSTM'],
  ['LOAD', 'CNN'],
  ['PRICE', 'RNN'],
  ['PRICE', 'IMPROVED_LSTM'],
  ['LOAD', 'PERSISTENCE'],
])('a %s forecast by %s moves with the last hour before its issue time, and with none after', async (kind, model) => {
  const trained = await train(spoiled(kind), 20, { ...TINY, model });
  const issue = 40 * 24 - 12;
  // Half of the period that starts at `issue` has passed, so its value is not yet known.
  const forecastOn = (data) => dayAhead(trained.model, data, 40, { issuedAtMs: hourMs(issue + 0.5) });
  const clean = await forecastOn(spoiled(kind));
  expect(await forecastOn(spoiled(kind, issue, 41 * 24))).toEqual(clean);
  expect(await forecastOn(spoiled(kind, issue - 1))).not.toEqual(clean);
});

test('a forecast issued late does not read the periods that it is about', async () => {
  const { model } = await train(spoiled('WIND'), 20);
  const late = { issuedAtMs: hourMs(42 * 24) };
  expect(await dayAhead(model, spoiled('WIND', 40 * 24), 40, late)).toEqual(
    await dayAhead(model, spoiled('WIND'), 40, late),
  );
});

test('a forecast reads nothing before its data window', async () => {
  const data = dataOf({ name: 'town', kind: 'LOAD', values: SERIES.LOAD });
  const { model } = await train(data, 20);
  const { fromMs } = dataWindow(model.description, {
    issuedAtMs: hourMs(44 * 24 - 12),
    startMs: hourMs(44 * 24),
    periods: 24,
  });
  const values = SERIES.LOAD.filter((_, hour) => hourMs(hour) >= fromMs);
  expect(values.length).toBeLessThan(SERIES.LOAD.length);
  const cut = dataOf({ name: 'town', kind: 'LOAD', values }, { startMs: fromMs });
  expect(await dayAhead(model, cut, 44)).toEqual(await dayAhead(model, data, 44));
});

test('a backtest trains, scales and calibrates on nothing after its first issue time', async () => {
  const run = (data) => backtest({ data, settings: TINY, seed: 1, fromMs: hourMs(20 * 24), toMs: hourMs(21 * 24) });
  const [clean, changed] = [await run(spoiled('WIND')), await run(spoiled('WIND', 20 * 24 - 12, 21 * 24))];
  expect(changed.report).toEqual(clean.report);
  expect(changed.forecasts).toEqual(clean.forecasts);
  expect(clean.report.trainedToMs).toBe(hourMs(20 * 24 - 12));
});
