import { useServer } from '../support/server.js';
import { append, createPlant, DAY, DAY_COST, dispatch, fork, mutate, tryDispatch } from './support.js';

const server = useServer({ worker: true });
const NOON = `${DAY}T10:00:00Z`;
const CORRECTED = { knownAt: '2024-06-01T00:00:00Z' };

beforeAll(() => createPlant(server, 'plant', { from: '2024-05-20', days: 20 }));

test.each([
  [{ day: null }, 'INVALID_INPUT', 'day'],
  [{ periods: 4 }, 'INVALID_INPUT', 'day'],
  [{ start: NOON }, 'INVALID_INPUT', 'periods'],
  [{ start: `${DAY}T10:00:30Z`, periods: 1 }, 'INVALID_INPUT', 'start'],
  [{ start: NOON, periods: 170 }, 'LIMIT_EXCEEDED', 'periods'],
  [{ day: '0001-01-01' }, 'INVALID_INPUT', 'day'],
  [{ stepMinutes: 0 }, 'INVALID_INPUT', 'stepMinutes'],
  [{ asOf: '2999-01-01T00:00:00Z' }, 'INVALID_INPUT', 'asOf'],
  [{ timeLimitSeconds: 0 }, 'INVALID_INPUT', 'timeLimitSeconds'],
  [{ settings: { population: 1 } }, 'INVALID_INPUT', 'settings.population'],
  [{ label: 'a\0b' }, 'INVALID_INPUT', 'label'],
  [{ version: 9 }, 'NOT_FOUND', 'version'],
  [{ scenario: 'bass' }, 'NOT_FOUND', 'scenario'],
  [{ portfolio: 'plan' }, 'NOT_FOUND', 'portfolio'],
])('%j is refused with %s at %s, and nothing is stored', async (input, code, field) => {
  const countEvents = () => server.sql('SELECT count(*) FROM "AuditEvent"');
  const before = await countEvents();
  expect(await tryDispatch(server, 'plant', input)).toMatchObject({ run: null, userErrors: [{ code, field }] });
  expect(await countEvents()).toEqual(before);
});

test('missing values name each asset and series, and the first period', async () => {
  const { status, error, caseFile } = await dispatch(
    server,
    'plant',
    { start: '2024-06-08T20:00:00Z', periods: 5 },
    'caseFile',
  );
  expect({ status, code: error.code, caseFile }).toEqual({ status: 'FAILED', code: 'MISSING_DATA', caseFile: null });
  expect(error.message).toMatch(/"grid" \(buyPrice\) needs series "price".* 3 of the 5 periods.*2024-06-08T22:00Z/);
  expect(error.message).toMatch(/Load "town" \(demandMw\) needs series "demand"/);
});

test('a series that does not exist, or has another unit, is named with its asset', async () => {
  const scenario = await fork(server, 'plant', 'meter', { loads: [{ key: 'town', demandMw: { series: 'meter' } }] });
  expect((await dispatch(server, 'plant', { scenario })).error.message).toMatch(
    /"town".*"meter", which does not exist/,
  );
  await append(server, 'plant', 'meter', '2024-06-02T22:00:00Z', Array(24).fill(10_000), {
    unit: 'kW',
    stepMinutes: 60,
  });
  expect((await dispatch(server, 'plant', { scenario })).error.message).toMatch(/"town".*needs MW.*is in kW/);
});

test('scale and offset apply to a series', async () => {
  const scenario = await fork(server, 'plant', 'scaled', {
    loads: [{ key: 'town', demandMw: { series: 'demand', scale: 0.5, offset: 1 } }],
  });
  expect((await dispatch(server, 'plant', { scenario })).totalCost).toBeCloseTo(DAY_COST - 4 * (12 * 50 + 12 * 100));
});

describe('a supplied power outside its range', () => {
  async function dispatchWith(key, series, valueMw) {
    await createPlant(server, key, { from: DAY, days: 1 });
    await append(server, key, series, NOON, [valueMw], CORRECTED);
    return dispatch(server, key, {}, 'caseFile');
  }

  test("is cut with a warning where it is within a meter's error", async () => {
    const run = await dispatchWith('slightly', 'wind', 30.5);
    expect(run.caseFile.windFarms[0].availableMw[12]).toBe(30);
    expect(run.warnings).toEqual([
      expect.stringMatching(/"wind".*capacity of 30 MW in 1 of 24.*30\.5 MW.*12:00.*nearest limit/),
    ]);
  });

  test.each([
    ['wind', 45],
    ['wind', -5],
  ])('is refused where %s is %d MW', async (series, valueMw) => {
    const { error } = await dispatchWith(`far-${valueMw}`, series, valueMw);
    expect(error).toEqual({
      code: 'INVALID_INPUT',
      message: expect.stringMatching(`series "${series}".*${valueMw} MW.*12:00`),
    });
  });
});

describe('a forecast profile', () => {
  const forecast = { model: 'PERSISTENCE' };

  test('is forecast by the run, which names the forecast and the model', async () => {
    await mutate(server, 'seriesAppend', {
      ...{ portfolio: 'plant', series: 'measured', unit: 'MW', stepMinutes: 60, knownAfterMinutes: 0 },
      ...{ start: '2024-05-19T22:00:00Z', values: [...Array(14 * 24).fill(20), ...Array(24).fill(0)] },
    });
    const scenario = await fork(server, 'plant', 'forecast', {
      windFarms: [{ key: 'wind', availableMw: { series: 'measured', forecast } }],
    });
    const run = await dispatch(
      server,
      'plant',
      { scenario },
      'totalCost inputs { asset forecast { id } model { number } }',
    );
    expect(run.totalCost).toBeCloseTo(DAY_COST);
    expect(run.inputs.filter((input) => input.forecast)).toMatchObject([{ asset: 'wind', model: { number: 1 } }]);
  });

  test('is cut to the capacity with a warning', async () => {
    const scenario = await fork(server, 'plant', 'derated', {
      windFarms: [{ key: 'wind', capacityMw: 15, availableMw: { series: 'measured', forecast } }],
    });
    const run = await dispatch(server, 'plant', { scenario });
    expect(run.totalCost).toBeCloseTo(DAY_COST - 240);
    expect(run.warnings).toContainEqual(
      expect.stringMatching(/forecast of series "measured" is outside 0 to its capacity of 15 MW/),
    );
  });

  test('is cut to 1 where it is a share, which trajectories do not vary', async () => {
    const scenario = await fork(server, 'plant', 'plugged', {
      windFarms: [{ key: 'wind', availableMw: { series: 'measured', forecast } }],
      storageUnits: [{ key: 'battery', availability: { series: 'measured', scale: 0.06, forecast } }],
    });
    const run = await dispatch(server, 'plant', { scenario, uncertainty: { trajectories: 2 } }, 'caseFile');
    expect(run.caseFile.storageUnits[0].availability).toEqual(Array(24).fill(1));
    expect(run.warnings).toContainEqual(expect.stringMatching(/"battery".*outside 0 to 1 in 24 of 24.* 1\.2 in/));
    expect(run.warnings).toContainEqual(expect.stringMatching(/same forecast for Storage unit "battery"/));
  });

  test('fails the dispatch with its own cause', async () => {
    // A short history gets a stand-in, but not one that was known too late.
    const late = { unit: 'MW', stepMinutes: 60, knownAt: '2024-06-10T00:00:00Z' };
    await append(server, 'plant', 'young', '2024-06-02T00:00:00Z', [20, 20], late);
    const scenario = await fork(server, 'plant', 'young', {
      windFarms: [{ key: 'wind', availableMw: { series: 'young', forecast } }],
    });
    const { status, error } = await dispatch(server, 'plant', { scenario });
    expect(status).toBe('FAILED');
    expect(error.message).toMatch(/"wind".*"young"/s);
    expect(error.message).toMatch(/history/);
  });
});
