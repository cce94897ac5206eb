// These tests walk the declarations, so that a field which the engine or the verifier forgets fails here.
import {
  ASSET_LISTS,
  KINDS,
  listAssets,
  slotAssets,
  solveCase,
  stateAt,
  verifySchedule,
  withState,
} from '../../src/dispatch/index.js';
import { resolveCase } from '../../src/dispatch/plant/resolve.js';
import { fromSchedule, toSchedule } from '../../src/dispatch/plant/schedule.js';
import { caseOf, grid } from './support/cases.js';
import { randomCase } from './support/random-case.js';
import { withReserveProducts } from './support/random-reserves.js';

/** Checked when a case is parsed, and no limit or cost of a schedule. */
const ONLY_VALIDATED = ['windFarms.capacityMw', 'pvPlants.capacityMw'];
/** No plan may see it. A settlement turns it into the two imbalance prices. */
const ONLY_SETTLED = ['grid.imbalancePrice'];

const fieldsOf = (shape, path) =>
  Object.entries(shape.fields).flatMap(([name, field]) =>
    field.type === 'group' ? fieldsOf(field, `${path}.${name}`) : `${path}.${name}`,
  );
const DECLARED = KINDS.flatMap((kind) => fieldsOf(kind, kind.slot));

const cases = Array.from({ length: 20 }, (_, seed) =>
  withReserveProducts(randomCase(seed, { valvePoints: true }), seed),
);

/** No power, and every state switching in every period. */
function restless(caseFile) {
  const plant = resolveCase(caseFile);
  const text = JSON.stringify(toSchedule(plant, fromSchedule(plant, {})));
  return JSON.parse(text, (period, value) => (value === false ? period % 2 === 1 : value));
}

/** The declared fields that `use` asks for by name in none of the cases. To copy an asset whole does not count. */
function unreadBy(use) {
  const read = new Set([...ONLY_VALIDATED, ...ONLY_SETTLED]);
  const watched = (values, path) =>
    new Proxy(values, {
      ownKeys: () => [],
      get(target, name) {
        read.add(`${path}.${String(name)}`);
        return target[name]?.constructor === Object ? watched(target[name], `${path}.${name}`) : target[name];
      },
    });
  for (const caseFile of cases) {
    const assets = Object.entries(slotAssets(listAssets(caseFile))).map(([slot, held]) => [
      slot,
      Array.isArray(held) ? held.map((values) => watched(values, slot)) : watched(held, slot),
    ]);
    use({ ...caseFile, ...Object.fromEntries(assets) }, restless(caseFile));
  }
  return DECLARED.filter((field) => !read.has(field));
}

test("each kind's physics reads every field that the kind declares", () => {
  expect(unreadBy(resolveCase)).toEqual([]);
});

test('so does the verifier', () => {
  expect(unreadBy(verifySchedule)).toEqual([]);
});

test("a schedule becomes each kind's setpoints and comes back the same, and the first state changes no case", async () => {
  const kinds = new Set();
  for (let seed = 0; seed < 8; seed++) {
    const caseFile = withReserveProducts(randomCase(seed, { roomyGrid: true }), seed);
    const { schedule } = await solveCase(caseFile, { method: 'exact' });
    if (!schedule) continue;
    const plant = resolveCase(caseFile);
    expect(toSchedule(plant, fromSchedule(plant, schedule))).toEqual(schedule);
    expect(resolveCase(withState(caseFile, stateAt(caseFile, schedule, 0)))).toEqual(plant);
    for (const { kind } of listAssets(caseFile)) kinds.add(kind.name);
  }
  expect(kinds).toEqual(new Set(KINDS.map(({ name }) => name)));
});

test.each(ASSET_LISTS)('a case that was stored before %s existed has none', (list) => {
  const caseFile = caseOf(2, { grid: grid(10) });
  const { [list]: absent, ...older } = caseFile;
  expect(resolveCase(older)).toEqual(resolveCase(caseFile));
  expect(verifySchedule(older, { grid: { powerMw: [0, 0] } }).violations).toEqual([]);
});
