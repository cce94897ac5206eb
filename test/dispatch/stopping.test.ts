import { parseCase, solveCase, verifySchedule } from '../../src/dispatch/index.js';
import { battery, caseOf, fixture, fleet, grid, load, near } from './support/cases.js';

/** A timer that gains a second whenever it is read, so that a limit falls at the same point on any machine. */
function tickingTimer() {
  let nowMs = 0;
  return () => (nowMs += 1000);
}

const stored = ({ solveMs, ...result }) => JSON.parse(JSON.stringify(result));

// One large battery and too much wind: the relaxation burns power, so every stage of the exact method has work to do.
const hard = parseCase(fleet(1, 21, { windMw: 3.5 }));
const settings = { evaluations: 600 };

test.each(['exact', 'pbil'])(
  '%s replays identically wherever the time limit stopped it',
  async (method) => {
    const optimum = await solveCase(hard, { method: 'exact' });
    const costs = new Set();
    for (const timeLimitSeconds of [2, 20, 50, 80, 110, 140]) {
      const first = await solveCase(hard, { method, settings, timeLimitSeconds, nowMs: tickingTimer() });
      const again = await solveCase(hard, { method, settings, timeLimitSeconds: 1e-6, replay: stored(first).replay });
      expect(stored(again)).toEqual(stored(first));
      if (timeLimitSeconds <= 20) expect(first.stoppedBy).toBe('timeLimit');
      expect(verifySchedule(hard, first.schedule).violations).toEqual([]);
      expect(first.lowerBound).toBeLessThanOrEqual(optimum.totalCost + 1e-6);
      costs.add(first.totalCost);
    }
    expect(costs.size).toBeGreaterThan(1);
  },
  300_000,
);

test('EXACT stopped before its first schedule returns that of a short search, and says so', async () => {
  const result = await solveCase(hard, { method: 'exact', timeLimitSeconds: 3, nowMs: tickingTimer() });
  expect(result).toMatchObject({ status: 'FEASIBLE', stoppedBy: 'timeLimit', marginalPrices: null });
  expect(result.warnings).toEqual([
    expect.stringContaining('dodge a curtailment penalty'),
    expect.stringContaining('short PBIL search'),
    expect.stringContaining('time limit'),
  ]);
});

test('running out of time is never called infeasible', async () => {
  const gasUnits = [{ key: 'gas', minMw: 10, maxMw: 20, commitment: { initiallyOn: false } }];
  const caseFile = { ...fixture('trap-short-of-supply'), grid: undefined, gasUnits };
  const result = await solveCase(caseFile, { timeLimitSeconds: 1, nowMs: tickingTimer() });
  expect(result).toMatchObject({ status: 'NO_SCHEDULE_FOUND', stoppedBy: 'timeLimit', shortfalls: [] });
});

test.each(['exact', 'pbil'])(
  'a cancel ends %s within a few checks',
  async (method) => {
    let checks = 0;
    const result = await solveCase(hard, { method, shouldCancel: () => ++checks > 30 });
    expect(result.stoppedBy).toBe('cancelled');
    expect(checks).toBeLessThan(35);
  },
  60_000,
);

test.each(['exact', 'pbil'])(
  '%s gives the same result twice, with progress that ends at 1',
  async (method) => {
    const fractions = [];
    const options = { method, seed: 7, settings, timeLimitSeconds: 600 };
    const first = await solveCase(hard, { ...options, onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(stored(await solveCase(hard, options))).toEqual(stored(first));
    expect(first.convergence.at(-1).bestCost).toBeCloseTo(first.totalCost, 4);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  },
  60_000,
);

test.each([{ method: 'best' }, { seed: 0.5 }, { timeLimitSeconds: 0 }, { settings: { evalutions: 50 } }])(
  'the option %j is refused',
  async (options) => {
    await expect(solveCase(hard, options)).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  },
);

describe('batteries that start outside their bounds, when time is short', () => {
  /** This share of the limit has passed as soon as the solve has begun, and then the timer stands still. */
  function solveLate(caseFile, shareOfLimit, method = 'exact') {
    let reads = 0;
    return solveCase(caseFile, { method, timeLimitSeconds: 1, nowMs: () => (reads++ ? 1000 * shareOfLimit : 0) });
  }
  // Each of 50 lacks 2 MWh and can take 1 MW.
  const storageUnits = Array.from({ length: 50 }, (_, k) =>
    battery({ key: `battery-${k}`, initialSoc: 0, minSoc: 0.2, maxChargeMw: 1 }),
  ).flat();
  const emptyFleet = (importLimitMw) => caseOf(48, { grid: grid(10, { importLimitMw }), storageUnits });

  test('a fleet returns at full power where the plant can bear that', async () => {
    const { schedule, stoppedBy } = await solveLate(emptyFleet(100), 0.4);
    expect([stoppedBy, schedule.grid.powerMw.slice(0, 3)]).toEqual(['timeLimit', near([50, 50, 0])]);
  });

  test('where it cannot, the time that is left goes to finding how fast it can', async () => {
    const { schedule } = await solveLate(emptyFleet(40), 0.4);
    expect(schedule.grid.powerMw.slice(0, 4)).toEqual(near([40, 40, 20, 0]));
  });

  test('and with none left, the fleet is not called infeasible', async () => {
    const { status, explanation } = await solveLate(emptyFleet(40), 0.95);
    expect([status, explanation]).toEqual(['NO_SCHEDULE_FOUND', expect.stringContaining('longer time limit')]);
  });

  test.each(['exact', 'pbil'])('a small plant gets a schedule by %s however late it is', async (method) => {
    const full = { initialSoc: 1, maxSoc: 0.9, chargeEfficiency: 0.8, dischargeEfficiency: 0.8 };
    const pair = [...battery({ ...full, key: 'a' }), ...battery({ ...full, key: 'b' })];
    const { schedule } = await solveLate(
      caseOf(4, { grid: grid(100), loads: load(0.6), storageUnits: pair }),
      2,
      method,
    );
    // Each has 1 MWh too much, which gives 0.8 MWh.
    expect(schedule.grid.powerMw).toEqual(near([0, 0, 0.2, 0.6]));
  });
});
