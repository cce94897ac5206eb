import { parseCase } from '../../src/dispatch/index.js';
import { battery, caseInput, gas, grid, load, outage, wind } from './support/cases.js';
import { randomCase } from './support/random-case.js';

const trajectory = (more) => ({
  grid: grid(1, { imbalanceSpread: 1 }),
  windFarms: wind(1),
  trajectories: [{ probability: 1, ...more }],
});

test.each([
  [{ gasUnits: gas({ minMw: 120 }) }, 'gasUnits[0].minMw ("gas"): 120 is above maxMw 100'],
  [{ gasUnits: gas({ initialMw: 120 }) }, 'gasUnits[0].initialMw ("gas"): 120 is above maxMw 100'],
  [{ gasUnits: gas({ initialMw: 5, commitment: { initiallyOn: false } }) }, 'initiallyOn is false'],
  [{ gasUnits: gas({ quadraticCost: -1 }) }, 'quadraticCost ("gas"): must not be negative'],
  [{ gasUnits: gas({ fuelPrice: 30 }) }, 'heatRate ("gas"): is required with fuelPrice'],
  [{ gasUnits: gas({ heatRate: 2 }) }, 'fuelPrice ("gas"): is required with heatRate'],
  [{ gasUnits: gas({ carbonPrice: 80 }) }, 'emissionsTonnesPerMwh ("gas"): is required'],
  [{ gasUnits: gas({ maxMW: 3 }) }, 'unknown field "maxMW"; did you mean "maxMw"?'],
  [{ gasUnits: gas({ outages: outage(2, 1) }) }, 'outages[0].end ("gas"): must be after the start'],
  [{ storageUnits: battery({ chargeEfficiency: 95 }) }, 'chargeEfficiency ("battery"): must be above 0 and at most 1'],
  [{ storageUnits: battery({ minSoc: 0.9, maxSoc: 0.1 }) }, 'minSoc ("battery"): 0.9 is above maxSoc 0.1'],
  [{ storageUnits: battery({ finalSoc: 1, maxSoc: 0.9 }) }, 'finalSoc ("battery"): 1 is above maxSoc 0.9'],
  [{ windFarms: wind([1, 101]) }, 'windFarms[0].availableMw[1] ("wind"): 101 is above capacityMw 100'],
  [
    { windFarms: wind(1, { hvdcLink: 'cabel' }), hvdcLinks: [{ key: 'cable', capacityMw: 1 }] },
    'did you mean "cable"?',
  ],
  [
    { hvdcLinks: [{ key: 'cable', capacityMw: 1, lossFraction: 1 }] },
    'lossFraction ("cable"): must be a share below 1',
  ],
  [{ loads: load([1, 2, 3]) }, 'loads[0].demandMw ("load"): has 3 values, but the case has 2 periods'],
  [{ loads: load([1, null]) }, 'loads[0].demandMw[1] ("load")'],
  [{ loads: load([1, Infinity]) }, 'loads[0].demandMw[1] ("load")'],
  [{ loads: load('much') }, 'must be a number, or an array'],
  [{ loads: load('1') }, 'is in quotes, which makes it text'],
  [{ loads: [{ key: 'load' }] }, 'loads[0].demandMw ("load"): is required'],
  [{ loads: load(1), gasUnits: gas({ key: 'load' }) }, 'is already the key of loads[0]'],
  [{ gasUnits: gas({ key: 'grid' }) }, 'is reserved for the grid connection'],
  [{ gasUnits: gas({ key: '__proto__' }) }, 'reserved word'],
  [{ grid: grid(1, { positionMw: 1 }) }, 'grid.positionMw: needs imbalanceBuyPrice'],
  [{ grid: grid(1, { imbalanceBuyPrice: 1 }) }, 'grid.imbalanceSellPrice: is required'],
  [{ grid: grid(1, { imbalanceBuyPrice: 1, imbalanceSellPrice: 1, imbalanceSpread: 1 }) }, 'not both'],
  [{ start: '2024-01-01T00:00:00' }, 'start: must be an ISO time with its UTC offset'],
  [{ start: '2024-02-30T00:00:00Z' }, 'start: must be an ISO time'],
  [{ stepMinutes: 1 }, 'stepMinutes: must be a whole number from 5 to 120'],
  [{ periods: 170 }, 'periods: the horizon is at most 7 days'],
  [{ formatVersion: 2 }, 'formatVersion: must be 1'],
  [{ timeZone: 'Berlin' }, 'timeZone: must be an IANA time zone'],
  [{ risk: { cvarWeight: 1 } }, 'risk: has no effect without trajectories'],
  [trajectory({ probability: 0.5 }), 'the probabilities add up to 0.5'],
  [trajectory({ availableMw: { wnid: 1 } }), 'did you mean "wind"?'],
  [trajectory({ availableMw: { wind: [1] } }), 'has 1 values'],
  [trajectory({ availableMw: { wind: 101 } }), 'above capacityMw'],
  [{ ...trajectory({}), grid: grid(1) }, 'trajectories need imbalanceBuyPrice'],
])('a bad case is refused by name (%#)', (fields, message) => {
  expect(() => parseCase(caseInput(2, fields))).toThrow(message);
});

test.each([null, [], 'case', 7])('%j is not a case', (input) => {
  expect(() => parseCase(input)).toThrow(expect.objectContaining({ code: 'INVALID_INPUT' }));
});

test('a parsed case is itself a case file, and parsing it again changes nothing', () => {
  for (let seed = 0; seed < 30; seed++) {
    const parsed = randomCase(seed, { valvePoints: true });
    expect(parseCase(JSON.parse(JSON.stringify(parsed)))).toStrictEqual(parsed);
  }
});
