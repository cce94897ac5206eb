import { HOUR, iso, newPortfolio } from '../series/support.js';

const START_OPERATIONS = { training: 'training-start', forecast: 'forecast-start', backtest: 'backtest-start' };

export const HISTORY_START = Date.UTC(2024, 0, 1);
export const TINY = { units: 4, epochs: 2, ensembleSize: 1 };
export const hourOf = (time) => (Date.parse(time) - HISTORY_START) / HOUR;

/** Synthetic demand in MW: a daily wave that never repeats exactly. */
export const demandAt = (hour) => 50 + 20 * Math.sin((2 * Math.PI * hour) / 24) + 5 * Math.sin(hour * 0.37);

export function hours(from, to, valueAt) {
  return {
    start: iso(HISTORY_START + from * HOUR),
    values: Array.from({ length: to - from }, (_, index) => valueAt(from + index)),
  };
}

/** The vendor is always 2 MW too high, and says so two days ahead. */
export const BY_VENDOR = {
  targets: [{ series: 'load', kind: 'LOAD', vendorSeries: 'vendor' }],
  settings: { model: 'VENDOR' },
};

/** A portfolio in UTC with `days` of demand, each hour known as it ends, and shorthands for its runs. */
export async function forecastPlant(server, { days = 40, ...options } = {}) {
  const plant = await newPortfolio(server, { timeZone: 'UTC', ...options });
  const { portfolio } = plant;
  if (days > 0) {
    await plant.append({ ...hours(0, days * 24, demandAt), knownAfterMinutes: 0 });
    await plant.append({
      series: 'vendor',
      ...hours(0, (days + 2) * 24, (hour) => demandAt(hour) + 2),
      knownAfterMinutes: -48 * 60,
    });
  }
  const tryStart = async (kind, input) =>
    (await server.operation(START_OPERATIONS[kind], { input: { portfolio, ...input } }))[`${kind}Start`];
  const start = async (kind, input) => {
    const { run, userErrors } = await tryStart(kind, input);
    expect(userErrors).toEqual([]);
    return run.id;
  };
  const finish = async (kind, id) => {
    await server.jobsDone();
    return (await server.operation(kind === 'backtest' ? 'backtest-run' : 'forecast-run', { id })).run;
  };
  const run = async (kind, input) => finish(kind, await start(kind, input));
  const models = async () => (await server.operation('forecast-models', { portfolio })).portfolio.forecastModels.nodes;
  return {
    ...plant,
    tryStart,
    start,
    finish,
    run,
    models,
    async forecast(input) {
      const { error, forecasts, warnings } = await run('forecast', input);
      expect(error).toBeNull();
      return { ...forecasts[0], warnings };
    },
    async train(input) {
      expect((await run('training', input)).error).toBeNull();
      return (await models())[0];
    },
  };
}
