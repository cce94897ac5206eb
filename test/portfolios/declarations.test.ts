// These tests walk the declarations, so that a kind or a field which is forgotten somewhere fails here.
import { execFileSync } from 'node:child_process';
import { assetPlans, FLOWS, KINDS, parseCase, quantitiesOf, solveCase, sumFlows } from '../../src/dispatch/index.js';
import { columnsOf, tableOfList } from '../../src/portfolios/assets/columns.js';
import { useServer } from '../support/server.js';
import { BATTERY, GAS, newPortfolio } from './support.js';

const server = useServer({ worker: false });

const SQL_TYPES = {
  number: 'float8',
  flag: 'bool',
  reference: 'text',
  references: '_text',
  choice: 'text',
  time: 'timestamptz',
};
const lists = KINDS.flatMap((kind) => columnsOf(kind)).flatMap(([, field]) => (field.type === 'list' ? field : []));
const TABLES = new Map([
  ...KINDS.map((kind) => [kind.typeName, kind]),
  ...lists.map((list) => [tableOfList(list), list]),
]);

test.each([...TABLES])('the table %s has the declared columns, and cannot be changed', async (table, shape) => {
  const stored = await server.sql(
    `SELECT column_name, udt_name, is_nullable = 'YES' AS nullable FROM information_schema.columns
     WHERE table_name = '${table}' AND column_name NOT IN ('revisionId', 'position')`,
  );
  const declared = columnsOf(shape).filter(([, { type }]) => type in SQL_TYPES);
  const isRequired = (name) => name in shape.fields && shape.fields[name].absent === undefined;

  expect(Object.fromEntries(stored.map((column) => [column.column_name, [column.udt_name, column.nullable]]))).toEqual(
    Object.fromEntries(
      declared.map(([name, { type }]) => [name, [SQL_TYPES[type], type === 'references' || !isRequired(name)]]),
    ),
  );
  await expect(server.sql(`DELETE FROM "${table}"`)).rejects.toThrow('these records never change');
});

test("the store's kinds are the declared ones", async () => {
  const kinds = await server.sql('SELECT unnest(enum_range(NULL::"AssetKind"))::text AS name');

  expect(kinds.map(({ name }) => name).sort()).toEqual(KINDS.map(({ name }) => name).sort());
});

test('every name in a declaration stands for something', () => {
  for (const kind of KINDS) {
    const { fields, schedule } = kind;
    for (const { atMost, to, among = [] } of Object.values(fields)) {
      if (atMost) expect(fields[atMost]?.type).toBe('number');
      expect(KINDS.map(({ slot }) => slot)).toEqual(expect.arrayContaining(among));
      if (to) expect(KINDS.map(({ slot }) => slot)).toContain(to);
    }
    // Series and keys are looked for only among a kind's own fields.
    for (const [name, { type }] of columnsOf(kind)) {
      if (type === 'profile' || type === 'reference') expect(fields).toHaveProperty(name);
    }
    const { title, ...gauged } = schedule.gauge ?? {};
    expect(Object.keys(schedule.quantities)).toEqual(expect.arrayContaining(Object.values(gauged)));
  }
  expect(new Set(FLOWS.map(({ total }) => total)).size).toBe(FLOWS.length);
});

test('a plan with every kind has each declared quantity and no other decision, and its flows balance', async () => {
  const caseFile = parseCase({
    ...{ formatVersion: 1, name: 'all', currency: 'EUR', start: '2024-06-01T00:00:00Z', stepMinutes: 60, periods: 2 },
    grid: { importLimitMw: 20, exportLimitMw: 0, buyPrice: [10, 500], sellPrice: 0 },
    loads: [{ key: 'town', demandMw: 20 }],
    gasUnits: [GAS],
    windFarms: [{ key: 'wind', capacityMw: 5, availableMw: 5, hvdcLink: 'link' }],
    pvPlants: [{ key: 'pv', capacityMw: 5, availableMw: 2, site: 'roof' }],
    sites: [{ key: 'roof', importLimitMw: 0, exportLimitMw: 2 }],
    hvdcLinks: [{ key: 'link', capacityMw: 4, lossFraction: 0.1 }],
    storageUnits: [BATTERY],
    reserveProducts: [{ key: 'down', direction: 'down', price: 1, blockHours: 1, sustainHours: 0, providers: ['pv'] }],
    interruptibleLoads: [{ key: 'mill', maxInterruptionMw: 1, compensation: 100 }],
    shiftableLoads: [{ key: 'pump', demandMw: 1, maxMw: 2, maxAdvanceHours: 1 }],
  });
  const result = await solveCase(caseFile, { method: 'exact' });
  const plans = assetPlans(caseFile, result);

  expect(plans.map(({ kind }) => kind.name)).toEqual(KINDS.map(({ name }) => name));
  for (const { kind, key, values } of plans) {
    const named = (isWanted) =>
      quantitiesOf(kind).flatMap(([name, quantity]) => (isWanted(quantity, name) ? name : []));
    const { reserveMw, ...decided } = result.schedule[key] ?? {};
    expect(reserveMw === undefined).toBe(key !== 'pv');
    expect(named(({ nullable }, name) => !nullable && values[name] == null)).toEqual([]);
    expect(Object.keys(decided).sort()).toEqual(named(({ from }) => from === 'decision').sort());
  }
  // Each flow is used, so one that is missing or has the wrong role upsets the sum.
  for (const { total } of FLOWS.filter(({ role }) => role !== 'unused')) {
    expect(Math.max(...sumFlows(plans, 2, (flow) => Number(flow.total === total)))).toBeGreaterThan(0.01);
  }
  const signs = { supply: 1, draw: -1, demand: -1, unused: 0 };
  expect(sumFlows(plans, 2, ({ role }) => signs[role])).toEqual([expect.closeTo(0, 5), expect.closeTo(0, 5)]);
});

test('a stored load may be a net meter', async () => {
  const loads = [{ key: 'street', demandMw: { constant: -2 } }];
  const plan = await newPortfolio(server, { loads });

  expect((await plan.head('assets { loads { key demandMw { constant } } }')).assets.loads).toEqual(loads);
});

test('docs/reference.md is current', () => {
  expect(() => execFileSync(process.execPath, ['scripts/reference.js', '--check'], { stdio: 'pipe' })).not.toThrow();
});
