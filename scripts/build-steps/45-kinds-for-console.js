// The console may not import the engine, so it gets the declarations of the asset kinds as data, with their fragments.
import { fileURLToPath } from 'node:url';
import { filesUnder, isStale, writeAtomically } from '../files.js';

const OUTPUT = 'src/console/generated/asset-kinds.ts';

const listed = (record) => Object.entries(record).map(([name, entry]) => ({ ...entry, name }));

function storedFields(shape) {
  return listed(shape.fields)
    .filter((field) => !field.runOnly)
    .map(({ name, type, label, unit, meaning, one, to, among, choices, ...field }) => ({
      ...{ name, type, label, unit, meaning, one, to, among, choices },
      byDefault: field.default?.toString() ?? field.absent,
      fields: field.fields && storedFields(field),
    }));
}

function selection({ name, type, fields }) {
  if (type === 'profile') return `${name} { ...Profile }`;
  return fields ? `${name} { ${fields.map(selection).join(' ')} }` : name;
}

function forConsole({ name, slot, one, many, short, color, onlyKey, schedule: { quantities, gauge }, ...kind }) {
  const isShown = (each) => each.flow || each.drawnAs || each.type === 'number' || each.name === gauge?.used;
  return {
    ...{ name, slot, one, many, short, color, onlyKey, gauge },
    fields: storedFields(kind),
    quantities: listed(quantities)
      .filter(isShown)
      .map(({ name, label, unit, flow, drawnAs }) => ({ name, label, unit, flow, drawnAs })),
  };
}

export async function build() {
  const declarations = filesUnder('src/dispatch/assets').filter((file) => /(fields|kinds|physics)\.ts$/.test(file));
  if (!isStale(OUTPUT, ['src/dispatch/fields', 'src/dispatch/result', ...declarations, fileURLToPath(import.meta.url)]))
    return;
  const { KINDS } = await import('../../dist/dispatch/assets/kinds.js');
  const { REGISTRY } = await import('../../dist/dispatch/assets/registry.js');
  const kinds = KINDS.map((kind) => ({
    ...forConsole(kind),
    state: Object.keys(REGISTRY[kind.slot].carry?.fields ?? {}).filter((name) => kind.fields[name]?.type !== 'list'),
  }));
  const bySlot = (select) =>
    kinds.map((kind) => `${kind.slot} { ${kind.onlyKey ? '' : 'key '}${select(kind).join(' ')} }`).join(' ');
  const totals = kinds.flatMap(({ quantities }) => quantities.flatMap(({ flow }) => flow?.total ?? []));
  const { COST_CAUSES } = await import('../../dist/dispatch/result/names.js');
  const causes = listed(COST_CAUSES);
  const categories = (areCash) =>
    causes.filter(({ isPenalty }) => !isPenalty === areCash).map(({ name, label, color }) => ({ name, label, color }));
  const exports = {
    CASH_CATEGORIES: categories(true),
    UNPAID_CATEGORIES: categories(false),
    COSTS_FRAGMENT: `fragment Costs on CostBreakdown { cash penalties byCategory { ${causes.map(selection).join(' ')} } }`,
    DECLARED_KINDS: kinds,
    ASSETS_FRAGMENT: `fragment Assets on Assets { ${bySlot(({ fields }) => ['name', ...fields.map(selection)])} }`,
    SCHEDULE_FRAGMENT: `fragment Schedule on Schedule { ${bySlot(({ quantities }) => quantities.map(selection))} }`,
    PERIOD_FRAGMENT: `fragment Period on DispatchPeriod { start ${totals.join(' ')} buyPrice sellPrice marginalPrice }`,
  };
  const lines = Object.entries(exports).map(
    ([name, value]) => `export const ${name} = ${JSON.stringify(value)} as const;\n`,
  );
  writeAtomically(OUTPUT, lines.join(''));
}
