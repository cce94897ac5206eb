import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseCase, solveCase } from '../../../src/dispatch/index.js';

export const fixturePath = (name) => fileURLToPath(new URL(`../fixtures/${name}.json`, import.meta.url));
export const fixture = (name) => JSON.parse(readFileSync(fixturePath(name), 'utf8'));

export function caseInput(periods, fields) {
  const start = '2024-01-01T00:00:00Z';
  return { formatVersion: 1, name: 'test', currency: 'EUR', start, stepMinutes: 60, periods, ...fields };
}

export const caseOf = (periods, fields) => parseCase(caseInput(periods, fields));
export const exact = (periods, fields, options = {}) =>
  solveCase(caseInput(periods, fields), { method: 'exact', ...options });

export const load = (demandMw, more = {}) => [{ key: 'load', demandMw, ...more }];
export const grid = (buyPrice, more = {}) => ({
  importLimitMw: 1000,
  exportLimitMw: 0,
  buyPrice,
  sellPrice: 0,
  ...more,
});
export const gas = (fields) => [{ key: 'gas', minMw: 0, maxMw: 100, ...fields }];
export const wind = (availableMw, more = {}) => [{ key: 'wind', capacityMw: 100, availableMw, ...more }];
export const battery = (fields) => [
  {
    key: 'battery',
    capacityMwh: 10,
    maxChargeMw: 5,
    maxDischargeMw: 5,
    chargeEfficiency: 1,
    dischargeEfficiency: 1,
    initialSoc: 0.5,
    ...fields,
  },
];

/** An outage between two hours of the first day. */
export function outage(fromHour, toHour) {
  const time = (hour) => new Date(Date.UTC(2024, 0, 1, 0, hour * 60)).toISOString();
  return [{ start: time(fromHour), end: time(toHour) }];
}

export const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));

/** A synthetic fleet whose assets all differ. Too much wind makes a relaxed battery burn power. */
export function fleet(size, periods, { windMw = 2 } = {}) {
  const each = (name, make) => Array.from({ length: size }, (_, k) => ({ key: `${name}-${k}`, ...make(k / size) }));
  const wave = (phase, height) => Array.from({ length: periods }, (_, t) => height * (1 + Math.sin(t / 4 + phase)));
  return caseInput(periods, {
    stepMinutes: 15,
    grid: { importLimitMw: 3 * size, exportLimitMw: size, buyPrice: wave(0, 60), sellPrice: wave(0, 40) },
    loads: load(wave(1, size).map((mw) => mw + 2 * size)),
    gasUnits: each('gas', (x) => ({
      minMw: 0.2,
      maxMw: 2 + x,
      rampUpMwPerHour: 1 + x,
      linearCost: 60 + 30 * x,
      quadraticCost: 5,
    })),
    windFarms: each('wind', (x) => ({
      capacityMw: 100,
      availableMw: wave(x + 3, windMw),
      operatingCost: 5 * x,
      curtailmentPenalty: 120,
    })),
    storageUnits: each('battery', (x) => {
      const [{ key, ...fields }] = battery({
        capacityMwh: 1 + x,
        maxChargeMw: 1,
        maxDischargeMw: 1,
        chargeEfficiency: 0.9 + x / 20,
      });
      return fields;
    }),
  });
}
