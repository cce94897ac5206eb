// Fills a release's store with synthetic data: one of everything that 1.0.0 can keep.
import { mutate } from '../support/mutate.js';

export const PORTFOLIO = 'pinned';
export const DAY = '2024-06-03';
export const NOW = '2024-06-06T12:00:00Z';

const FIRST = '2024-04-25T22:00:00Z';
const HOURS = 41 * 24;
const portfolio = PORTFOLIO;
const constant = (value) => ({ constant: value });
const wave = (hour, periodHours) => Math.sin((2 * Math.PI * hour) / periodHours);
const hourly = (valueAt) => Array.from({ length: HOURS }, (_, hour) => Number(valueAt(hour).toFixed(3)));
const QUICK = { model: 'IMPROVED_LSTM', units: 4, epochs: 1, ensembleSize: 1 };

const ASSETS = {
  grid: {
    ...{ importLimitMw: constant(30), exportLimitMw: constant(25), imbalanceSpread: 20 },
    ...{ buyPrice: { series: 'price', offset: 5 }, sellPrice: { series: 'price' } },
  },
  loads: [{ key: 'town', name: 'Städtchen 城', demandMw: { series: 'load' }, upwardReserveMw: constant(0.5) }],
  gasUnits: [
    {
      ...{ key: 'gas', minMw: 2, maxMw: 8, rampUpMwPerHour: 4, quadraticCost: 0.2, noLoadCost: 10, heatRate: 2 },
      ...{ fuelPrice: constant(30), emissionsTonnesPerMwh: 0.1, carbonPrice: constant(50) },
      commitment: { initiallyOn: false, startupCost: 50, minUpHours: 2, minDownHours: 1 },
      outages: [{ start: `${DAY}T01:00:00Z`, end: `${DAY}T03:00:00Z` }],
    },
  ],
  windFarms: [
    {
      ...{ key: 'wind', capacityMw: 20, curtailmentPenalty: 2, hvdcLink: 'cable' },
      availableMw: { series: 'wind-expected', actualSeries: 'wind' },
    },
  ],
  pvPlants: [{ key: 'pv', capacityMw: 5, availableMw: { series: 'sun', scale: 0.5 }, operatingCost: 1 }],
  hvdcLinks: [{ key: 'cable', capacityMw: constant(14), lossFraction: 0.02 }],
  storageUnits: [
    {
      ...{ key: 'battery', capacityMwh: 10, maxChargeMw: 4, maxDischargeMw: 4, initialSoc: 0.5, minSoc: 0.1 },
      ...{ chargeEfficiency: 0.95, dischargeEfficiency: 0.9, dischargeCost: 2 },
    },
  ],
  interruptibleLoads: [{ key: 'mill', maxInterruptionMw: constant(2), compensation: 95, maxDailyEnergyMwh: 5 }],
};

async function fillSeries(server) {
  const append = (series, values, input) =>
    mutate(server, 'seriesAppend', { portfolio, series, start: FIRST, values, unit: 'MW', stepMinutes: 60, ...input });
  const windMw = (hour) => 10 + 8 * wave(hour, 37);
  const early = { knownAt: '2024-04-01T00:00:00Z' };
  const measured = { knownAfterMinutes: 10 };
  for (const [series, valueAt, known] of [
    ['price', (hour) => 70 + 40 * wave(hour - 10, 24), { ...early, unit: 'EUR/MWh' }],
    ['sun', (hour) => Math.max(0, 10 * wave(hour - 6, 24)), early],
    ['wind-expected', windMw, early],
    ['wind', (hour) => windMw(hour) + wave(hour, 5), measured],
    ['load', (hour) => 12 + 3 * wave(hour, 24) + wave(hour, 7), { ...early, source: 'synthetic' }],
    ['metered', (hour) => 12 + 3 * wave(hour, 24) + wave(hour, 11), measured],
  ]) {
    await append(series, hourly(valueAt), known);
  }
  const text = ['time,Meter (kWh)', ...[0, 15, 30, 45].map((minute) => `${DAY} 08:${minute || '00'},${minute + 1}`)];
  await mutate(server, 'seriesImport', {
    ...{ portfolio, fileName: 'meter.csv', text: text.join('\n'), options: { timeZone: 'Europe/Berlin' } },
    known: { afterMinutes: 0 },
  });
  await append('sun', [1, null, 2], { start: `${DAY}T00:00:00Z`, knownTimes: [NOW, null, '2024-06-04T00:00:00Z'] });
  const retracted = { from: '2024-04-26T00:00:00Z', to: '2024-04-26T02:00:00Z' };
  await mutate(server, 'seriesRetract', { portfolio, series: 'wind', ...retracted });
  await mutate(server, 'seriesUpdate', { portfolio, series: 'sun', capacity: 10, latitude: 53.5, longitude: 10 });
}

async function fillScenarios(server) {
  const fork = (key, assets) => mutate(server, 'scenarioFork', { portfolio, scenario: 'base', key, assets });
  await fork('forecast', {
    loads: [{ key: 'town', demandMw: { series: 'metered', forecast: { model: 'PERSISTENCE' } } }],
  });
  await fork('valves', { gasUnits: [{ key: 'gas', valvePoint: { amplitude: 5, frequency: 1 } }] });
  await fork('short', { loads: [{ key: 'town', demandMw: constant(500) }] });
  await mutate(server, 'scenarioUpdate', {
    ...{ portfolio, scenario: 'base', expectedVersion: 1, message: 'A larger battery' },
    assets: { storageUnits: [{ key: 'battery', capacityMwh: 12 }] },
  });
  await mutate(server, 'scenarioMerge', { portfolio, scenario: 'valves', expectedVersion: 1 });
}

/** Returns the ids of the published plan and of another run of that day. */
export async function fillStore(server) {
  const start = async (name, input) => (await mutate(server, name, input, 'run { id }')).run.id;
  const dispatch = (input) =>
    start('dispatchStart', { portfolio, scenario: 'base', day: DAY, method: 'EXACT', ...input });
  await mutate(server, 'portfolioCreate', {
    key: portfolio,
    timeZone: 'Europe/Berlin',
    currency: 'EUR',
    assets: ASSETS,
  });
  await fillSeries(server);
  await fillScenarios(server);
  await mutate(server, 'runCancel', { runId: await dispatch({ label: 'cancelled' }) });
  await server.startWorker();

  const targets = [{ series: 'wind', kind: 'WIND', vendorSeries: 'wind-expected' }];
  await start('trainingStart', { portfolio, targets, settings: QUICK });
  await start('forecastStart', { portfolio, targets, settings: QUICK, day: DAY });
  await start('backtestStart', { portfolio, targets, settings: { model: 'PERSISTENCE' }, fromDay: DAY, toDay: DAY });
  const runId = await dispatch({ label: 'The plan' });
  const otherId = await dispatch({ scenario: 'valves', method: 'PBIL', settings: { evaluations: 300 } });
  await dispatch({ scenario: 'short' });
  await dispatch({ day: '2024-07-01', label: 'no data' });
  await dispatch({ scenario: 'forecast', asOf: '2024-06-02T10:00:00Z', uncertainty: { trajectories: 3 } });
  const parameter = { assets: ['battery'], field: 'capacityMwh', values: [5, 20] };
  await mutate(server, 'studyStart', { portfolio, scenarios: ['base'], days: [DAY], method: 'EXACT', parameter });
  await mutate(server, 'strategyStudyStart', {
    ...{ portfolio, scenario: 'forecast', days: [DAY], uncertainty: { trajectories: 2 }, redispatchEveryHours: 12 },
  });
  await server.jobsDone();

  await mutate(server, 'runPublish', { runId, reason: 'Agreed' });
  await mutate(server, 'runSettle', { runId });
  await start('runReplay', { runId });
  await start('redispatchStart', { parentRunId: runId, period: 12, state: [{ key: 'battery', soc: 0.4 }] });
  await server.jobsDone();
  await mutate(server, 'routineSet', { portfolio, scenario: 'base', localTime: '23:00', method: 'EXACT' });
  await server.operation('scenario-archive', { input: { portfolio, scenario: 'short' } });
  await mutate(server, 'grantCreate', { role: 'VIEWER', portfolio, group: 'portals' });
  await server.withRoles([{ portfolio, role: 'VIEWER' }], { name: 'portal' });
  await server.stopWorker();
  return [runId, otherId];
}
