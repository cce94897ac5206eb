import { trainForRoutines } from '../../src/routines/index.js';
import { dispatch, finished, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { ASOF, DAY, fleetPlant, loadOf, ofDay, total } from './fleet-plant.js';
import { demandAt, forecastPlant, hourOf, hours, TINY } from './support.js';

const server = useServer({ worker: true });
const plantWith = (assets) => fleetPlant(server, assets);

describe('a fleet', () => {
  const SIZES = { a: 1, b: 0.01, c: 3, d: 10 };
  const demandOf = (size) => (hour) => size * demandAt(hour);

  async function fleetWith(others, forecast, fromDay = 0) {
    const plant = await plantWith({ loads: [...Object.keys(SIZES), ...others].map((key) => loadOf(key, forecast)) });
    for (const [key, size] of Object.entries(SIZES)) await plant.measure(key, fromDay, 23, demandOf(size));
    return plant;
  }

  test('has one model, which a routine has trained ahead and from which a new load borrows; the plan replays', async () => {
    const plant = await fleetWith(['new'], { model: 'RNN' }, 11);
    await plant.measure('new', 17, 23, demandOf(2));
    await server.setTime('2024-01-20T09:00:00Z');
    await mutate(server, 'routineSet', { portfolio: plant.portfolio, scenario: 'base', localTime: '14:00' });
    const context = await server.context();
    await trainForRoutines(context);
    await server.jobsDone();
    await trainForRoutines(context);
    await mutate(server, 'routineStop', { portfolio: plant.portfolio, scenario: 'base' });
    await server.setTime(null);
    expect(await plant.trainings()).toEqual([{ label: 'Ahead of need', status: 'SUCCEEDED' }]);
    const [{ id: modelId }] = await plant.models();

    const { id, caseFile, inputs, warnings } = await plant.plan();
    for (const { key, demandMw } of caseFile.loads)
      expect(total(demandMw) / total(ofDay(demandOf(SIZES[key] ?? 2)))).toBeCloseTo(1, 1);
    const models = Object.fromEntries(inputs.map(({ forecast }) => [forecast.series.key, forecast.model]));
    for (const key of Object.keys(SIZES)) expect(models[key]).toMatchObject({ id: modelId, isFleet: true });
    expect(models.new).toMatchObject({ isStandIn: true, lender: { id: modelId } });
    expect(warnings[0]).toMatch(/series "new" has 2.5 days of values.*borrows model "a, b, c, d" version 1/);

    const replay = (await mutate(server, 'runReplay', { runId: id }, 'run { id }')).run;
    expect((await finished(server, replay.id, 'replay { identical }')).replay.identical).toBe(true);
    expect((await server.query('{ auditVerification { intact } }')).auditVerification.intact).toBe(true);
  });

  test('keeps its networks for a member that joins or is corrected, and sees nothing after the cut-off', async () => {
    const plant = await fleetWith(['late']);
    await plant.measure('late', 13, 23, demandOf(2));
    const first = await plant.issue({ settings: TINY });
    expect(first.late.model.isStandIn).toBe(true);

    const twin = await fleetWith(['late']);
    await twin.measure('late', 13, 23, demandOf(2));
    for (const key of ['a', 'late']) await twin.measure(key, 19.5, 23, () => 999);
    const meansOf = (forecasts) => Object.values(forecasts).map(({ mean }) => mean);
    expect(meansOf(await twin.issue({ settings: TINY }))).toEqual(meansOf(first));

    await plant.measure('b', 0, 23, demandOf(5));
    const next = await plant.issue({ settings: TINY, day: '2024-01-22' });
    expect(next.a.model.id).toBe(first.a.model.id);
    for (const key of ['b', 'late'])
      expect(next[key].model).toMatchObject({ isFleet: true, lender: { id: first.a.model.id } });
    expect(total(next.b.mean) / total(next.a.mean)).toBeCloseTo(5, 0);

    const pinned = await plant.issue({ scenario: undefined, modelId: first.a.model.id });
    expect(pinned.c.mean).toEqual(first.c.mean);
  });

  test('leaves out a load that wants its own model', async () => {
    const plant = await fleetWith([], { ownModel: true });
    const forecasts = await plant.issue({ settings: TINY });
    expect(new Set(Object.values(forecasts).map(({ model }) => model.id)).size).toBe(4);
  });
});

describe('a new asset', () => {
  test("with nothing but its weather gets its peer's forecast for that weather, at its own capacity", async () => {
    const farm = (key, capacityMw) => ({
      key,
      capacityMw,
      availableMw: { series: key, forecast: { knownAheadSeries: [`${key}-speed`] } },
    });
    const plant = await plantWith({ windFarms: [farm('old', 100), farm('same', 50), farm('calm', 50)] });
    const speedAt = (hour) => 6 + 4 * Math.sin(hour * 0.21);
    await plant.measure('old', 0, 20, (hour) => 8 * speedAt(hour));
    for (const key of ['same', 'calm']) await plant.create(key);
    for (const key of ['old', 'same']) await plant.foretell(`${key}-speed`, 21, speedAt, { unit: 'm/s' });
    await plant.foretell('calm-speed', 21, () => 2.5, { unit: 'm/s' });
    const { old, same, calm } = await plant.issue({ settings: { ...TINY, epochs: 20, learningRate: 0.05 } });
    expect(total(same.mean) / total(old.mean)).toBeCloseTo(0.5, 1);
    expect(total(calm.mean) / total(same.mean)).toBeLessThan(0.7);
    expect(calm.warnings[0]).toMatch(/peer "old", at 0.5 times its size, going by their capacities/);
  });

  test('without peers falls back on its vendor, its own days or zero, and the plan says so', async () => {
    const plant = await plantWith({
      loads: [loadOf('sold', { vendorSeries: 'vendor' }), loadOf('young'), loadOf('empty')],
    });
    for (const key of ['sold', 'empty']) await plant.create(key);
    await plant.foretell('vendor', 21, demandAt);
    await plant.measure('young', 17, 23, (hour) => 1 + (hour % 24));
    const { caseFile, warnings } = await plant.plan();
    expect(Object.fromEntries(caseFile.loads.map(({ key, demandMw }) => [key, demandMw]))).toEqual({
      sold: ofDay(demandAt),
      young: ofDay((hour) => 1 + (hour % 24)),
      empty: ofDay(() => 0),
    });
    for (const warning of [/"sold".*vendor's forecast/, /"young".*repeats their mean/, /"empty".*is taken as 0/])
      expect(warnings).toContainEqual(expect.stringMatching(warning));
  });

  test('is not what a history is taken for that was stored without known times', async () => {
    const plant = await plantWith({ loads: [loadOf('town')] });
    await plant.append({ series: 'town', ...hours(0, 480, demandAt) });
    const { error } = await dispatch(server, plant.portfolio, { day: DAY, asOf: ASOF });
    expect(error.message).toMatch(/not known in time/);
  });
});

describe('the capacity in service', () => {
  const wholeAt = (hour) => 40 + 20 * Math.sin(hour * 0.21);
  /** Half of the farm is out from day 15, and three quarters from the day that is planned. */
  const shareAt = (hour) => (hour < 15 * 24 ? 1 : hour < hourOf(DAY) ? 0.5 : 0.25);
  const deratedAt = (hour) => shareAt(hour) * wholeAt(hour);
  const near = (values) => values.map((value) => expect.closeTo(value, 6));

  async function farmWith(forecast, more) {
    const plant = await plantWith({
      windFarms: [{ key: 'farm', capacityMw: 80, availableMw: { series: 'wind', forecast }, ...more }],
    });
    await plant.create('wind', { capacity: 80 });
    return plant;
  }

  test.each([
    [false, wholeAt],
    [true, deratedAt],
  ])('is taken off once where vendorIsDerated is %s', async (vendorIsDerated, vendorAt) => {
    const plant = await farmWith({
      model: 'VENDOR',
      vendorSeries: 'vendor',
      capacitySeries: 'running',
      vendorIsDerated,
    });
    await plant.measure('wind', 0, 20, deratedAt);
    await plant.foretell('vendor', 21, vendorAt);
    await plant.foretell('running', 21, (hour) => 80 * shareAt(hour));
    const { caseFile, inputs } = await plant.plan();
    expect(caseFile.windFarms[0].availableMw).toEqual(near(ofDay(deratedAt)));
    expect(inputs[0].forecast.inServiceShare).toEqual(ofDay(() => 0.25));
  });

  test('holds its last value, with a warning, and the history is not derated again', async () => {
    const plant = await farmWith({ model: 'PERSISTENCE', capacitySeries: 'running' });
    await plant.measure('wind', 0, 20, deratedAt);
    await plant.measure('running', 15, 16, () => 40);
    const { wind } = await plant.issue();
    expect(wind.mean).toEqual(near(ofDay(() => deratedAt(hourOf(ASOF) - 1))));
    expect(wind.warnings.join()).toMatch(/"running", has no value for 2024-01-21T00:00Z; .* its last value, 40/);
  });

  test('needs to be told what the vendor knows', async () => {
    await expect(farmWith({ vendorSeries: 'vendor', capacitySeries: 'running' })).rejects.toThrow(
      /must say whether the vendor/,
    );
  });

  test('is nothing in an outage, which is not learned from, and a coming outage needs no new model', async () => {
    const past = { start: '2024-01-20T06:00:00Z', end: ASOF };
    const plant = await farmWith({ model: 'PERSISTENCE' }, { outages: [past] });
    await plant.measure('wind', 0, 20, (hour) => (hour >= hourOf(past.start) ? 0 : wholeAt(hour)));
    const before = (await plant.issue()).wind;
    const lastMw = wholeAt(hourOf(past.start) - 1);
    expect(before.mean).toEqual(near(ofDay(() => lastMw)));

    const outages = [past, { start: `${DAY}T01:00:00Z`, end: `${DAY}T02:15:00Z` }];
    const change = { expectedVersion: 1, message: 'Service', assets: { windFarms: [{ key: 'farm', outages }] } };
    await mutate(server, 'scenarioUpdate', { portfolio: plant.portfolio, scenario: 'base', ...change });
    const { inputs, caseFile } = await plant.plan({ stepMinutes: 15 });
    expect(inputs[0].forecast.model.id).toBe(before.model.id);
    expect(inputs[0].forecast.mean.slice(0, 3)).toEqual(near([lastMw, 0, lastMw]));
    // The outage ends with the first quarter of that hour.
    expect(caseFile.windFarms[0].availableMw[9]).toBeCloseTo(lastMw);
  });
});

describe('a model is trained again', () => {
  const settings = { ...TINY, epochs: 20, learningRate: 0.05 };

  test('before it is outgrown, so that no plan waits for that', async () => {
    const plant = await plantWith({ loads: [loadOf('town')] });
    await plant.measure('town', 0, 23, (hour) => demandAt(hour) + 20 * Math.sin(hour * hour));
    const first = await plant.issue({ settings: TINY, day: '2024-01-12' });
    expect(await plant.trainings()).toEqual([]);
    expect((await plant.issue({ settings: TINY })).town.model.id).toBe(first.town.model.id);
    expect(await plant.trainings()).toEqual([{ label: 'Ahead of need', status: 'SUCCEEDED' }]);
    const later = await plant.issue({ settings: TINY, day: '2024-01-24' });
    expect((await plant.models()).map(({ id }) => id)).toEqual([later.town.model.id, first.town.model.id]);
  });

  test('once, with an event, when it has begun to lose to its vendor', async () => {
    const plant = await plantWith({ loads: [loadOf('town', { vendorSeries: 'vendor' })] });
    const weatherAt = (hour) => 50 + 20 * Math.sin(hour * 0.21) * Math.sin(hour * 0.047);
    await plant.measure('town', 0, 60, weatherAt);
    // For 40 days the vendor has it upside down, and from then on exactly right.
    await plant.foretell('vendor', 62, (hour) => (hour < 40 * 24 ? 100 - weatherAt(hour) : weatherAt(hour)));
    const { model } = (await plant.issue({ settings, day: '2024-02-10' })).town;
    for (const leadHour of [12, 11]) {
      const { town } = await plant.issue({ settings, day: '2024-02-28', asOf: `2024-02-27T${leadHour}:00:00Z` });
      expect(town).toMatchObject({ model: { id: model.id }, review: { losesToBaseline: true } });
    }
    const text = `{ events(portfolio: "${plant.portfolio}", types: ["model.degraded"]) { nodes { data } } }`;
    expect((await server.query(text)).events.nodes).toMatchObject([{ data: { modelId: model.id, series: ['town'] } }]);
    expect(await plant.trainings()).toEqual([{ label: 'A model lost to its baseline', status: 'SUCCEEDED' }]);
    expect((await plant.issue({ settings, day: '2024-02-29' })).town.model.id).not.toBe(model.id);
  });
});

test('a lasting change of level is on the forecast and among the warnings of the plan', async () => {
  const plant = await plantWith({ loads: [loadOf('town')] });
  await plant.measure('town', 0, 50, (hour) => (hour < 40 * 24 ? 1 : 0.6) * demandAt(hour));
  const { id } = await plant.train({ scenario: 'base', settings: TINY, asOf: '2024-02-05T00:00:00Z' });
  const assets = { loads: [loadOf('town', { pinnedModelId: id })] };
  await mutate(server, 'scenarioUpdate', {
    portfolio: plant.portfolio,
    scenario: 'base',
    expectedVersion: 1,
    message: 'Pin',
    assets,
  });
  const { inputs, warnings } = await plant.plan({ day: '2024-02-19', asOf: '2024-02-18T12:00:00Z' });
  expect(inputs[0].forecast.review.levelChange.factor).toBeCloseTo(0.6, 1);
  expect(warnings).toContainEqual(expect.stringMatching(/level of "town" has changed/));
});

test("a price forecast reads those of the day's prices that were published by its cut-off", async () => {
  const plant = await forecastPlant(server, { days: 0 });
  const priceAt = (hour) => 30 + Math.floor(hour / 24) + (hour % 24);
  const input = { kind: 'PRICE', settings: { model: 'PERSISTENCE' }, day: DAY };
  for (const [series, knownAfterMinutes, daysBefore] of [
    ['ahead', -36 * 60, 1],
    ['afterwards', 0, 2],
  ]) {
    await plant.append({ series, unit: 'EUR/MWh', ...hours(0, 22 * 24, priceAt), knownAfterMinutes });
    const { kind, ...rest } = input;
    const { mean } = await plant.forecast({ ...rest, targets: [{ series, kind }] });
    expect(mean[20]).toBe(priceAt(hourOf(DAY) + 20 - 24 * daysBefore));
  }
});

test("a portfolio's holidays and a series' panels reach the models, as they stood when the run started", async () => {
  const plant = await forecastPlant(server, { days: 20 });
  const { portfolio } = plant;
  const site = { portfolio, series: 'load', tiltDegrees: 30 };
  await expect(mutate(server, 'portfolioUpdate', { portfolio, holidays: 'Narnia' })).rejects.toThrow('ISO 3166');
  await expect(mutate(server, 'seriesUpdate', site)).rejects.toThrow('both tiltDegrees and azimuthDegrees');
  await mutate(server, 'portfolioUpdate', { portfolio, holidays: 'de-by' });
  await mutate(server, 'seriesUpdate', { ...site, azimuthDegrees: 200 });
  await server.stopWorker();
  await plant.start('training', { targets: [{ series: 'load', kind: 'LOAD' }], settings: TINY });
  const cleared = await mutate(server, 'portfolioUpdate', { portfolio, holidays: null }, 'portfolio { holidays }');
  expect(cleared.portfolio.holidays).toBeNull();
  await mutate(server, 'seriesUpdate', { ...site, tiltDegrees: null, azimuthDegrees: null });
  await server.startWorker();
  await server.jobsDone();
  const [{ id }] = await plant.models();
  const { forecastModel } = (
    await server.query(`{ portfolio(key: "${portfolio}") { forecastModel(id: "${id}") { holidays warnings } } }`)
  ).portfolio;
  expect(forecastModel.holidays).toBe('DE-BY');
  expect(forecastModel.warnings.join()).toMatch(/tilt and azimuth of "load" are not used/);
  expect((await server.sql('SELECT description FROM "ForecastModel" WHERE id = $1', [id]))[0].description).toContain(
    'DE-BY',
  );
});
