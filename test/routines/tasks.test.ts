import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { addDays } from '../../src/core/days.js';
import { LOSSLESS } from '../operations/cases.js';
import { createPlant, GRID, hours, measure, windOf } from '../operations/support.js';
import { dispatch } from '../runs/support.js';
import { mutate } from '../support/mutate.js';
import { useServer } from '../support/server.js';
import { playUntil, TASK } from './support.js';

const server = useServer({ worker: true, now: '2024-06-01T00:00:00Z' });
const BATTERY = { key: 'battery', capacityMwh: 10, maxChargeMw: 5, maxDischargeMw: 5, initialSoc: 0.5, ...LOSSLESS };
const PRICED = { grid: { ...GRID, buyPrice: { series: 'price' }, sellPrice: { constant: 0 } } };
let portfolio;

let week = 0;

/** The store's time never runs backwards, so each test has a summer week of its own. */
const day = (date) => addDays('2024-06-01', 7 * week + date);
const instant = (date, time) => new Date(`${day(date)}T${time}+02:00`).toISOString();
const at = (date, time) => playUntil(server, instant(date, time));
const send = (name, input = {}) => mutate(server, name, { portfolio, scenario: 'base', ...input });
const set = (input = {}) =>
  send('routineSet', { localTime: '14:00', deadline: '16:00', publish: true, method: 'EXACT', ...input });
const read = async (fields) => (await server.query(`{ portfolio(key: "${portfolio}") { ${fields} } }`)).portfolio;
const tasks = async () => (await read(`routines { tasks { nodes { ${TASK} } } }`)).routines[0].tasks.nodes;
const inForce = async (date) =>
  (await read(`plansInForce(day: "${day(date)}") { run { id } }`)).plansInForce.map(({ run }) => run.id);
const missedDays = async () =>
  (await server.query(`{ events(portfolio: "${portfolio}") { nodes { type data } } }`)).events.nodes
    .filter(({ type }) => type === 'routine.missed')
    .map(({ data }) => data.day);
const givePrices = () =>
  measure(server, portfolio, hours(24, 50), { series: 'price', start: instant(3, '00:00'), unit: 'EUR/MWh' });

async function countFailures() {
  const text = await (await fetch(`${server.url}/metrics`)).text();
  return Number(/windlass_routine_failures_total\{step="day_ahead"\} (\d+)/.exec(text)?.[1] ?? 0);
}

async function begin(assets?) {
  week++;
  await server.setTime(instant(2, '10:00'));
  portfolio = await createPlant(server, { ...windOf({ constant: 6 }), ...assets });
}

afterEach(() => send('routineStop'));

test('a day whose data never comes is missed once, and can be made good after it has begun', async () => {
  await begin(PRICED);
  await set();
  const failuresBefore = await countFailures();
  await at(2, '15:59');
  expect(await tasks()).toMatchObject([{ status: 'WAITING', waitingFor: ['price'], firings: [] }]);
  await at(2, '16:00');
  await at(3, '06:00');
  expect(await tasks()).toMatchObject([
    {
      status: 'MISSED',
      error: { message: expect.stringContaining('"price"') },
      cure: expect.stringContaining('Run now'),
    },
  ]);
  expect([await missedDays(), await countFailures()]).toEqual([[day(3)], failuresBefore + 1]);

  await send('routineRun', { day: day(3) });
  await at(3, '06:00');
  await givePrices();
  await at(3, '06:00');
  const [cured] = await tasks();
  expect([cured.run.totalCost, await inForce(3)]).toEqual([expect.closeTo(4800), [cured.run.id]]);
  await expect(send('routineRun', { day: day(2) })).rejects.toThrow(`must be ${day(3)} or ${day(4)}`);
});

test('a run that fails is tried again after longer pauses, on the plant as it is by then', async () => {
  await begin({ grid: { ...GRID, importLimitMw: { constant: 1 } } });
  await set();
  await at(2, '14:00');
  await at(2, '14:01');
  expect(await tasks()).toMatchObject([
    { status: 'WAITING', error: { code: 'INFEASIBLE' }, nextTryAt: instant(2, '14:03') },
  ]);
  await send('scenarioUpdate', { expectedVersion: 1, message: 'Mend', assets: { grid: GRID } });
  await at(2, '14:03');
  const failed = { error: { code: 'INFEASIBLE' } };
  expect(await tasks()).toMatchObject([{ isPublished: true, error: null, firings: [{ error: null }, failed, failed] }]);
  expect(await missedDays()).toEqual([]);
});

test("it leaves a person's plan in force, and publishes none for days that passed in downtime", async () => {
  await begin();
  await set();
  const { id } = await dispatch(server, portfolio, { day: day(3) }, 'id');
  await mutate(server, 'runPublish', { runId: id, reason: 'Agreed by phone' });
  await at(2, '14:00');
  expect(await tasks()).toMatchObject([{ status: 'DONE', note: expect.stringContaining('stays in force') }]);
  await at(5, '17:00');
  const [, today] = await tasks();
  expect([await inForce(3), await inForce(4), await inForce(5)]).toEqual([[id], [], [today.run.id]]);
  expect([(await inForce(6)).length, await missedDays()]).toEqual([1, [day(4)]]);
});

test('without a deadline it tries once at its time, publishes nothing, and says when the day is missed', async () => {
  await begin(PRICED);
  await send('routineSet', { localTime: '14:00', method: 'EXACT' });
  await at(2, '14:00');
  await givePrices();
  await at(2, '15:00');
  expect(await tasks()).toMatchObject([{ status: 'MISSED', firings: [{}] }]);
  expect([await inForce(3), await missedDays()]).toEqual([[], [day(3)]]);
});

test('a stop ends the waiting, and a start before the deadline takes the day up again', async () => {
  await begin(PRICED);
  await set({ deadline: '01:00' });
  await at(2, '14:00');
  await send('routineStop');
  await givePrices();
  await at(3, '00:30');
  expect([(await tasks())[0].status, await inForce(3)]).toEqual(['CANCELLED', []]);
  await set({ deadline: '01:00' });
  await at(3, '00:30');
  expect(await inForce(3)).toHaveLength(1);
});

test('it plans the rest of the day from fresh measurements, and never from old or impossible ones', async () => {
  await begin({ storageUnits: [BATTERY], gasUnits: [{ key: 'gas', minMw: 0, maxMw: 5, linearCost: 80 }] });
  const state = [
    { key: 'battery', socSeries: 'soc' },
    { key: 'gas', powerSeries: 'output' },
  ];
  await set({ localTime: '23:00', deadline: '23:30', intraday: { everyMinutes: 360, state } });
  await at(2, '23:00');
  const [dayPlan] = await inForce(3);
  async function report(time, percent) {
    const reading = { start: instant(3, time), stepMinutes: 15 };
    await measure(server, portfolio, [percent], { series: 'soc', unit: '%', ...reading });
    await measure(server, portfolio, [1500], { series: 'output', unit: 'kW', ...reading });
  }

  await at(3, '06:00');
  expect((await tasks())[0]).toMatchObject({ step: 'INTRADAY', waitingFor: ['soc', 'output'] });
  await report('05:45', 20);
  await at(3, '06:00');
  const [{ run, note }] = await tasks();
  expect(run.caseFile).toMatchObject({
    periods: 18,
    storageUnits: [{ initialSoc: 0.2 }],
    gasUnits: [{ initialMw: 1.5 }],
  });
  // 4 MW for 18 hours, and the 3 MWh that the battery lacks, bought beyond the position at 50 + 20.
  expect([run.totalCost, run.parentRun.id]).toEqual([expect.closeTo(72 * 50 + 3 * 70), dayPlan]);
  expect(note).toContain('SOC 0.2 (series "soc" at 05:45)');

  await at(3, '11:59');
  await report('11:15', 30);
  await at(3, '12:00');
  await at(3, '12:15');
  expect((await tasks())[0]).toMatchObject({
    status: 'MISSED',
    error: { message: expect.stringContaining('15 minutes old') },
  });
  await at(3, '17:59');
  await report('17:45', 250);
  await at(3, '18:00');
  expect((await tasks())[0].error.message).toContain('cannot have SOC 2.5');
  // After downtime it is too late for that plan, even with a good value.
  await server.stopWorker();
  await report('17:45', 50);
  await server.setTime(instant(3, '20:00'));
  await server.startWorker();
  await at(3, '20:00');
  expect((await tasks())[0]).toMatchObject({ status: 'MISSED', error: { code: 'UNAVAILABLE' } });
  expect([await inForce(3), await missedDays()]).toEqual([[dayPlan, run.id], []]);

  await at(3, '23:00');
  expect((await tasks())[0]).toMatchObject({ day: day(4), run: { parentRun: { id: run.id } } });
});

test('settings that could never work are refused', async () => {
  await begin({ storageUnits: [BATTERY] });
  const measuring = (state) => set({ intraday: { everyMinutes: 60, state: [state] } });
  await expect(set({ deadline: '14:00' })).rejects.toThrow('must differ');
  await expect(set({ intraday: { everyMinutes: 45 } })).rejects.toThrow('multiple');
  await expect(measuring({ key: 'batery', socSeries: 'soc' })).rejects.toThrow('battery');
  await expect(measuring({ key: 'battery', powerSeries: 'expected' })).rejects.toThrow('has only soc');
  await expect(measuring({ key: 'battery', socSeries: 'expected' })).rejects.toThrow('is in MW');
  await set();
  await mutate(server, 'scenarioFork', { portfolio, scenario: 'base', key: 'other' });
  await expect(set({ scenario: 'other' })).rejects.toThrow('publishes already');
});

test('a manifest sets a routine once, and does not start one that was stopped', async () => {
  await begin();
  const folder = mkdtempSync(join(tmpdir(), 'windlass-routine-'));
  async function apply(routine) {
    const routines = [
      { scenario: 'base', localTime: '14:00', publish: true, intraday: { everyMinutes: 60 }, ...routine },
    ];
    const manifest = {
      formatVersion: 1,
      portfolio: { key: portfolio, timeZone: 'Europe/Berlin', currency: 'EUR' },
      routines,
    };
    writeFileSync(join(folder, 'plant.json'), JSON.stringify(manifest));
    return (await server.cli(['apply', join(folder, 'plant.json')])).stdout;
  }
  try {
    expect(await apply({})).toMatch(/Routine\W+base\W+created/);
    await send('routineStop');
    expect(await apply({})).toMatch(/Routine\W+base\W+unchanged/);
    expect((await read('routines { enabled intraday { publish } }')).routines).toEqual([
      { enabled: false, intraday: { publish: true } },
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
