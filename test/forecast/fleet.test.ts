import { chooseLender, describeMember, fitFleetPart, joinFleetParts } from '../../src/forecast/index.js';

const HOURS = 14 * 24;
const wave = (hour, phase = 0) => 10 + 4 * Math.sin((2 * Math.PI * hour) / 24 + phase) + Math.sin(hour * 0.37);
const hourly = (valueAt, length = HOURS) => Float64Array.from({ length }, (_, hour) => valueAt(hour));
const common = { seed: 1, settings: { units: 4, epochs: 1, ensembleSize: 3 } };

function member(valueAt, inputs = {}) {
  const knownAhead = Object.entries(inputs).map(([name, inputAt]) => ({ name, values: hourly(inputAt) }));
  const targets = [{ name: 'load', kind: 'LOAD', values: hourly(valueAt) }];
  return {
    data: { startMs: Date.UTC(2024, 0), stepMinutes: 60, timeZone: 'UTC', targets, knownAhead },
    inputUnits: Object.fromEntries(knownAhead.map(({ name }) => [name, '°C'])),
  };
}

async function fit(members, parts) {
  const fitted = [];
  for (let part = 0; part < parts; part++) fitted.push(await fitFleetPart({ ...common, members, part, parts }));
  return joinFleetParts(fitted);
}

test('the networks of a fleet are the same to the bit however many processes share the work', async () => {
  const members = [0, 1, 2].map((phase) => member((hour) => wave(hour, phase)));
  const alone = await fit(members, 1);
  expect(new Set(alone.weights).size).toBeGreaterThan(100);
  expect(await fit(members, 2)).toEqual(alone);
});

test("a member's closest input takes the first place, whatever it is called", async () => {
  const far = (hour) => Math.sin(hour * 0.11);
  const shared = await fit([member(wave, { a: wave, b: far })], 1);
  const { model } = await describeMember({ ...common, ...member(wave, { a: far, b: wave }) }, shared);
  const { network, targets } = model.description;
  expect(network.channels[targets[0].channels[0]].inputs).toEqual(['b']);
});

test('a load with twelve weeks of history is told its typical week', async () => {
  const shared = await fit([member(wave)], 1);
  const load = member(wave);
  // Every other week lies 2 higher, and the first of January is a Monday.
  load.data.targets[0].values = hourly((hour) => wave(hour % 168) + 2 * (Math.floor(hour / 168) % 2), 12 * 168);
  const { model } = await describeMember({ ...common, ...load }, shared);
  expect(model.description.targets[0].typicalWeek).toEqual([...hourly(wave, 168)].map((mw) => expect.closeTo(mw + 1)));
});

describe('a newcomer borrows from', () => {
  const recent = (valueAt, more) => ({ kind: 'LOAD', unit: 'MW', values: hourly(valueAt, 72), ...more });
  const peers = [
    recent((hour) => 5 * wave(hour, 3), { latitude: 50, longitude: 8 }),
    recent((hour) => 9 * wave(hour), { latitude: 40, longitude: 8 }),
    recent((hour) => wave(hour, 1.5), { latitude: 60, longitude: 8 }),
  ];
  const nothing = () => NaN;

  test.each([
    ['the peer that ran like it', recent((hour) => 3 * wave(hour)), { peer: 1, factor: expect.closeTo(1 / 3) }],
    ['the nearest', recent(nothing, { latitude: 59, longitude: 9 }), { peer: 2, basis: 'nothing' }],
    ['the one of middle size', recent(nothing), { peer: 0, factor: 1 }],
  ])('%s', (_, own, loan) => expect(chooseLender(own, peers, 24)).toMatchObject(loan));

  test('nobody, if nothing relates their units', () => {
    expect(chooseLender(recent(nothing, { unit: 'kW' }), peers, 24)).toBeNull();
  });
});
