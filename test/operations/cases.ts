import { seededRandom } from '../../src/core/random.js';
import { hasSchedule, parseCase, perPeriodArray, settlePlan, solveCase } from '../../src/dispatch/index.js';

export const GRID = { importLimitMw: 100, exportLimitMw: 100, buyPrice: 50, sellPrice: 50, imbalanceSpread: 20 };
export const LOSSLESS = { chargeEfficiency: 1, dischargeEfficiency: 1 };

export const load = (demandMw) => ({ loads: [{ key: 'town', demandMw }] });
export const wind = (availableMw, more = {}) => ({
  windFarms: [{ key: 'wind', capacityMw: 100, availableMw, ...more }],
});

/** An hourly case from midnight. */
export function paperCase(periods, fields) {
  const start = '2024-06-03T00:00:00+02:00';
  return parseCase({ formatVersion: 1, name: 'paper', currency: 'EUR', start, stepMinutes: 60, periods, ...fields });
}

export async function solved(caseFile, options = {}) {
  const result = await solveCase(caseFile, { method: 'exact', ...options });
  if (!hasSchedule(result)) throw new Error(result.explanation);
  return result;
}

/** Plans a case exactly, and settles it against the same case with `changes`. */
export async function settle(caseFile, changes, options = {}) {
  const result = await solved(caseFile);
  return settlePlan({ caseFile, result, actual: parseCase({ ...caseFile, ...changes }), ...options });
}

export const seeds = (count) => [...Array(count).keys()];

export const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));

export const nearAll = (figures, digits = 4) =>
  Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, expect.closeTo(value, digits)]));

/** The case with other wind, sun, load, limits and prices from period `from` on. */
export function disturbed(caseFile, seed, from = 0) {
  const random = seededRandom(seed);
  const vary = (value, most = Infinity, spread = 1.6) =>
    Array.from(perPeriodArray(value, caseFile.periods), (mw, t) =>
      t < from ? mw : Math.min(most, mw * (1 + spread * (random() - 0.5))),
    );
  const plants = (list) => list.map((plant) => ({ ...plant, availableMw: vary(plant.availableMw, plant.capacityMw) }));
  const { grid } = caseFile;
  return parseCase({
    ...caseFile,
    windFarms: plants(caseFile.windFarms),
    pvPlants: plants(caseFile.pvPlants),
    loads: caseFile.loads.map((entry) => ({ ...entry, demandMw: vary(entry.demandMw) })),
    storageUnits: caseFile.storageUnits.map(({ drawMw, availability, ...unit }) => ({
      ...unit,
      drawMw: drawMw && vary(drawMw),
      availability: availability && vary(availability, 1),
    })),
    shiftableLoads: caseFile.shiftableLoads.map((entry) => ({ ...entry, demandMw: vary(entry.demandMw) })),
    hvdcLinks: caseFile.hvdcLinks.map((link) => ({
      ...link,
      capacityMw: vary(link.capacityMw, link.lossCurve?.at(-1).mw, 0.5),
    })),
    grid: grid && { ...grid, importLimitMw: vary(grid.importLimitMw, Infinity, 0.5), buyPrice: vary(grid.buyPrice) },
  });
}
