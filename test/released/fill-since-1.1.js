// Adds to fill.js one of everything that releases since 1.1.0 can keep. The data is synthetic.
import { mutate } from '../support/mutate.js';
import { DAY, PORTFOLIO as portfolio } from './fill.js';

const constant = (value) => ({ constant: value });
const weekdays = (value, otherwise) => ({
  weekly: [{ days: ['MON', 'TUE', 'WED', 'THU', 'FRI'], from: '07:00', to: '17:00', value }],
  otherwise,
});

const RICHER = {
  grid: { peakPrice: 50, peakSoFarMw: 2 },
  sites: [{ key: 'depot', importLimitMw: constant(3), exportLimitMw: constant(1) }],
  hvdcLinks: [
    {
      key: 'cable',
      lossFraction: 0,
      reverseCapacityMw: constant(2),
      lossCurve: [
        { mw: 0, lossMw: 0.01 },
        { mw: 14, lossMw: 0.3 },
      ],
    },
  ],
  gasUnits: [
    {
      ...{
        key: 'gas',
        quadraticCost: 0,
        costCurve: [
          { mw: 2, costPerHour: 5 },
          { mw: 8, costPerHour: 30 },
        ],
      },
      commitment: { colderStarts: [{ afterHoursOff: 5, cost: 80 }], startupLimitMw: 5 },
    },
  ],
  storageUnits: [
    {
      ...{ key: 'buses', site: 'depot', capacityMwh: 6, maxChargeMw: 2, maxDischargeMw: 1, initialSoc: 0.5 },
      ...{ chargeEfficiency: 0.9, dischargeEfficiency: 0.9, selfDischargePerHour: 0.001, maxCyclesPerDay: 1 },
      ...{ availability: weekdays(0, 1), drawMw: weekdays(0.2, 0), finalEnergyValue: 10 },
    },
  ],
  shiftableLoads: [{ key: 'pumps', site: 'depot', demandMw: constant(0.5), maxMw: constant(1), maxDelayHours: 2 }],
  reserveProducts: [
    {
      key: 'fcr',
      direction: 'SYMMETRIC',
      price: constant(12),
      blockHours: 4,
      sustainHours: 0.25,
      providers: ['battery'],
    },
  ],
};

export async function fillSinceOnePointOne(server) {
  const start = async (name, input) => (await mutate(server, name, input, 'run { id }')).run.id;
  const richer = { portfolio, scenario: 'richer' };
  await mutate(server, 'portfolioUpdate', { portfolio, holidays: 'DE' });
  await mutate(server, 'scenarioFork', { portfolio, scenario: 'base', key: 'richer', assets: RICHER });
  const writes = ['first', 'second'].map((series) => ({
    series,
    start: `${DAY}T00:00:00Z`,
    values: [1, 2],
    unit: 'MW',
    stepMinutes: 15,
  }));
  await mutate(server, 'seriesAppendMany', { portfolio, writes });
  const blocks = [{ start: `${DAY}T02:00:00Z`, end: `${DAY}T06:00:00Z`, awardedMw: 1, price: 15 }];
  await mutate(server, 'reserveAwardRecord', { ...richer, product: 'fcr', blocks, knownAt: '2024-06-02T07:00:00Z' });
  await server.startWorker();
  await start('dispatchStart', { ...richer, day: DAY, method: 'EXACT' });
  await mutate(server, 'poolingStudyStart', { ...richer, days: [DAY] });
  const quick = { units: 4, epochs: 1, ensembleSize: 1 };
  await start('forecastStart', { portfolio, targets: [{ series: 'price', kind: 'PRICE' }], settings: quick, day: DAY });
  const bidRunId = await start('bidStart', {
    ...{ portfolio, scenario: 'base', day: DAY, pointCount: 3 },
    ...{ priceForecast: { model: 'PERSISTENCE' }, uncertainty: { trajectories: 3 } },
  });
  await server.jobsDone();
  const { clearing } = await mutate(server, 'clearingRecord', { bidRunId }, 'clearing { id }');
  await start('dispatchStart', { portfolio, scenario: 'base', day: DAY, method: 'EXACT', clearingId: clearing.id });
  await server.jobsDone();
  await server.stopWorker();
  // Nothing calls these: the feed is paused, and no feed fails.
  await mutate(server, 'feedSet', { portfolio, key: 'meter', url: { address: 'http://127.0.0.1/meter.csv' } });
  await mutate(server, 'feedSetEnabled', { portfolio, feed: 'meter', enabled: false });
  await mutate(server, 'webhookCreate', { portfolio, url: 'http://127.0.0.1/hook', events: ['feed.failed'] });
}
