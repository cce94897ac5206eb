import { parseCase } from '../../../src/dispatch/index.js';
import { createDice } from './random-case.js';

/** The case with one to three reserve products, if it has an asset that can hold any. `awards` fixes some amounts. */
export function withReserveProducts(caseFile, seed, { awards = false } = {}) {
  const { between, whole, pick, maybe } = createDice(-1 - seed);
  const { periods, stepMinutes, gasUnits, storageUnits, windFarms, pvPlants } = caseFile;
  const series = (draw) => Array.from({ length: periods }, draw);
  const reserveProducts = Array.from({ length: whole(1, 3) }, (_, index) => {
    const direction = pick(['up', 'down', 'symmetric']);
    const able = [...gasUnits, ...storageUnits, ...(direction === 'down' ? [...windFarms, ...pvPlants] : [])];
    return {
      key: `reserve-${index + 1}`,
      direction,
      price: series(() => between(-5, 60)),
      blockHours: (pick([1, 2, 3]) * stepMinutes) / 60,
      sustainHours: pick([0, 0.25, 1]),
      providers: able.flatMap(({ key }) => maybe(0.8, () => key) ?? []),
      maxMw: maybe(0.4, () => between(1, 3)),
      lotMw: maybe(0.6, () => pick([0.1, 0.5, 1])),
      ...maybe(awards ? 0.4 : 0, () => ({
        awardedMw: series(() => between(0, 0.2)),
        awardKnown: series(() => whole(0, 1)),
      })),
      initialMw: maybe(awards ? 0.2 : 0, () => between(0, 0.1)),
    };
  }).filter(({ providers }) => providers.length > 0);
  return parseCase(JSON.parse(JSON.stringify({ ...caseFile, reserveProducts })));
}
