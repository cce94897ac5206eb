// Writes docs/reference.md from the code and from graphql/schema.graphql. `--check` only compares.
import { readdirSync, readFileSync } from 'node:fs';
import { buildSchema, isEnumType } from 'graphql';
import { format, resolveConfig } from 'prettier';
import { register } from 'prom-client';
import { COST_CAUSES } from '../dist/dispatch/result/names.js';
import { EVENT_TYPES } from '../dist/events/types.js';
import { LIMITS } from '../dist/platform/limits.js';
import { SERIES_LIMITS } from '../dist/series/store/limits.js';
import { TABLE_LIMITS } from '../dist/tables/parts/limits.js';
import { projectRoot, writeAtomically } from './files.js';
import { assetFields } from './reference/asset-fields.js';
import { commands } from './reference/commands.js';
import { commentedMembers } from './reference/comments.js';
import { code, section, table } from './reference/markdown.js';

const PAGE = `${projectRoot}docs/reference.md`;
const INPUTS = [
  'ProfileInput',
  'ProfileForecastInput',
  'DispatchStartInput',
  'AssetStateInput',
  'BidStartInput',
  'RoutineSetInput',
  'RoutineIntradayInput',
  'FeedSetInput',
];
const CHOICES = [
  'DispatchMethod',
  'StopReason',
  'ModelKind',
  'CleaningRule',
  'BalancingRule',
  'PlanningStrategy',
  'ComparisonFlagCode',
  'Role',
  'ErrorCode',
];
const RESULTS = {
  result: [
    'ResultBase',
    'SolvedResult',
    'UnsolvedResult',
    'Shortfall',
    'CostBreakdown',
    'Curtailment',
    'CurtailmentTotals',
    'PlantCurtailment',
    'PlaceFlow',
    'PlacePrices',
    'LinkFlows',
    'LinkValue',
    'Emissions',
  ],
  names: ['AssetSchedule'],
  reserve: ['ReserveResult'],
  uncertainty: ['UncertaintyResult', 'CostDistribution', 'TrajectoryResult'],
};

const read = (path) => readFileSync(projectRoot + path, 'utf8');
const schema = buildSchema(read('graphql/schema.graphql'));
const meanings = (heading, pairs) =>
  table(
    [heading, 'Meaning'],
    pairs.map(([name, meaning]) => [code(name), meaning]),
  );
const commented = (path, name) => commentedMembers(path, name).map((member) => [member.name, member.comment]);

function schemaType(name) {
  const type = schema.getType(name);
  const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields());
  return section(
    3,
    code(name),
    meanings(
      'Name',
      members.map((member) => [member.name, member.description]),
    ),
  );
}

function resultType(path, name) {
  const rows = commentedMembers(path, name).map((member) => [code(member.name), code(member.type), member.comment]);
  return section(3, code(name), table(['Field', 'Type', 'Meaning'], rows));
}

function limits(path, name, values) {
  const size = (key) => (/Bytes$/.test(key) ? `${values[key] / 2 ** 20} MiB` : values[key].toLocaleString('en'));
  return commentedMembers(path, name).map((member) => [member.comment, size(member.name)]);
}

function operations() {
  return readdirSync(`${projectRoot}graphql/operations`)
    .sort()
    .map((file) => [
      `[${file.replace('.graphql', '')}](../graphql/operations/${file})`,
      /^(#.*\n)*/.exec(read(`graphql/operations/${file}`))[0].replace(/^# ?/gm, ''),
    ]);
}

function metrics() {
  const own = register.getMetricsAsArray().filter(({ name }) => name.startsWith('windlass_'));
  return own
    .map(({ name, labelNames, help }) => [labelNames.length > 0 ? `${name}{${labelNames}}` : name, help])
    .sort();
}

// Loading these registers every metric.
await Promise.all([import('../dist/api/http/server.js'), import('../dist/cli/service/worker.js')]);
const text = section(
  1,
  'Reference',
  '`npm run schema` writes this page from the code. [schema.graphql](../graphql/schema.graphql) describes the whole API.',
  section(2, 'Commands', await commands()),
  section(2, 'Settings', meanings('Variable', commented('src/platform/config.ts', 'settingsSchema'))),
  section(
    2,
    'Asset fields',
    'A field marked `*` takes a number or one for each period, and is a profile in a stored asset. A field without a default is required; "none" means that leaving it out drops its rule.',
    assetFields(),
  ),
  section(
    2,
    'Dispatch settings',
    meanings('Setting', [
      ...commented('src/dispatch/search/methods/settings.ts', 'searchSettingsSchema'),
      ...commented('src/dispatch/solve/settings.ts', 'dispatchSettingsSchema'),
    ]),
  ),
  section(
    2,
    'The result of a dispatch',
    'A result is a `ResultBase`, and a `SolvedResult` or an `UnsolvedResult`. Its `schedule` holds an `AssetSchedule` for each key.',
    Object.entries(RESULTS).flatMap(([file, names]) =>
      names.map((name) => resultType(`src/dispatch/result/${file}.ts`, name)),
    ),
    section(
      3,
      'Cost categories',
      meanings(
        'Category',
        Object.entries(COST_CAUSES).map(([name, cause]) => [name, cause.meaning]),
      ),
    ),
  ),
  section(2, 'Inputs of the API and of manifests', INPUTS.map(schemaType)),
  section(2, 'Choices and codes', CHOICES.map(schemaType)),
  section(2, 'Ready operations', table(['Operation', 'Does'], operations())),
  section(2, 'Events', meanings('Type', Object.entries(EVENT_TYPES))),
  section(2, 'Metrics', meanings('Metric', metrics())),
  section(
    2,
    'Limits',
    table(
      ['What', 'At most'],
      [
        ...limits('src/platform/limits.ts', 'LIMITS', LIMITS),
        ...limits('src/series/store/limits.ts', 'SERIES_LIMITS', SERIES_LIMITS),
        ...limits('src/tables/parts/limits.ts', 'TABLE_LIMITS', TABLE_LIMITS),
      ],
    ),
  ),
);

const current = await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE });
if (!process.argv.includes('--check')) writeAtomically(PAGE, current);
else if (current !== readFileSync(PAGE, 'utf8')) throw new Error(`${PAGE} is out of date; run \`npm run schema\`.`);
