import { readdirSync, readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges, isIntrospectionType, parse, printSchema, validate } from 'graphql';
import { buildApiSchema } from '../../src/api/schema.js';

const schema = buildApiSchema();
const read = (path) => readFileSync(path, 'utf8');

test('graphql/schema.graphql is what the server serves; `npm run schema` writes it', () => {
  expect(read('graphql/schema.graphql')).toBe(`${printSchema(schema)}\n`);
});

test.each(readdirSync('graphql/released'))('nothing breaks a client of release %s', (file) => {
  expect(findBreakingChanges(buildSchema(read(`graphql/released/${file}`)), schema)).toEqual([]);
});

test('every type, field, argument and enum value has a description', () => {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const parts = Object.values(schema.getTypeMap())
    .filter((type) => !isIntrospectionType(type))
    .flatMap((type) => [
      ...(roots.includes(type) ? [] : [[type.name, type]]),
      ...[...Object.values(type.getFields?.() ?? {}), ...(type.getValues?.() ?? [])].flatMap((member) => [
        [`${type.name}.${member.name}`, member],
        ...(member.args ?? []).map((argument) => [`${type.name}.${member.name}(${argument.name})`, argument]),
      ]),
    ]);

  expect(parts.filter(([, part]) => !part.description).map(([name]) => name)).toEqual([]);
});

test('every mutation takes one `input` and answers with `userErrors`', () => {
  const offenders = Object.values(schema.getMutationType().getFields()).filter(
    (field) =>
      field.args.map((argument) => argument.name).join() !== 'input' || !field.type.ofType.getFields().userErrors,
  );

  expect(offenders.map((field) => field.name)).toEqual([]);
});

test('every ready operation is valid, and some test runs it', () => {
  const tests = readdirSync('test', { recursive: true })
    .filter((file) => /\.ts$/.test(file))
    .map((file) => read(`test/${file}`))
    .join('\n');

  const faults = readdirSync('graphql/operations').flatMap((file) => [
    ...validate(schema, parse(read(`graphql/operations/${file}`))).map((error) => `${file}: ${error.message}`),
    ...(tests.includes(`'${file.replace('.graphql', '')}'`) ? [] : [`${file}: no test names it`]),
  ]);

  expect(faults).toEqual([]);
});
