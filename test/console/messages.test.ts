import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'graphql';
import ts from 'typescript';
import { reword } from '../../src/console/api/reword.js';
import { inConsoleWords } from '../../src/console/text/messages.js';
import { READ_OPTIONS } from '../../src/console/text/read-options.js';
import { optionName, readOptionsSchema } from '../../src/tables/parts/options.js';

const worded = (message) => inConsoleWords(message, 'Europe/Berlin');

test.each([
  [`Set ${optionName('timeZone')} to UTC.`, 'Set “Time zone” to UTC.'],
  [`set ${optionName('timeZone', 'UTC+01:00')}; or`, 'set “Time zone: UTC+01:00”; or'],
  [`set ${optionName('stamp', 'end')}.`, "set “A time marks: Its interval's end”."],
  [`set ${optionName('decimal', 'point|comma')}.`, 'set “Decimal mark”.'],
  [`set ${optionName('missing', '-99.9')}.`, 'set “Marks for missing: -99.9”.'],
  [`Name one with ${optionName('sheet')}: "A".`, 'Name one with “Sheet”: "A".'],
  [`${optionName('unit')} has no effect.`, '“Unit” has no effect.'],
  ['assets.grid.buyPrice.scale: is required', 'Buy price, Scale: is required'],
  ['toDay: must not be before fromDay.', 'Last day: must not be before “First day”.'],
  ['From 2024-10-27T00:00Z to 2024-10-27T01:00:30Z.', 'From 2024-10-27 02:00 CEST to 2024-10-27 02:00:30 CET.'],
])('%s becomes %s', (message, expected) => expect(worded(message)).toBe(expected));

test("users' names, cells and addresses stay as they are", () => {
  const message = 'Series "asOf --unit" has "2024-10-27T00:00Z" kW in fromDay.csv, from https://a.example/?toDay=1';
  expect(worded(message)).toBe(message);
});

test('each option of the reader has a control', () => {
  expect(Object.keys(READ_OPTIONS).sort()).toEqual(Object.keys(readOptionsSchema.shape).sort());
});

test("an answer's messages take their portfolio's zone, and its documents and users' texts stay whole", () => {
  const text = 'asOf 2024-06-03T10:00Z';
  const query = parse('{ portfolios { nodes { timeZone head { message } run { resultFile error { message } } } } }');
  const answer = (message) => {
    const run = { resultFile: { warnings: [text] }, error: { message } };
    return { portfolios: { nodes: [{ timeZone: 'Asia/Kolkata', head: { message: text }, run }] } };
  };
  const { data } = reword({ operation: { query }, data: answer(text) });
  expect(data).toEqual(answer('“Data cut-off” 2024-06-03 15:30 GMT+5:30'));
});

/** The sentences in a source file, with "…" for what is filled in. Descriptions and faults of ours reach no view. */
function sentencesOf(node) {
  if (ts.isPropertyAssignment(node) && /^(description|meaning|help|byDefault)$/.test(node.name.text)) return [];
  if (ts.isTaggedTemplateExpression(node) || (ts.isNewExpression(node) && node.expression.text === 'Error')) return [];
  const textOf = (part) => {
    if (ts.isStringLiteralLike(part)) return part.text;
    if (ts.isTemplateExpression(part))
      return [part.head, ...part.templateSpans.map((span) => span.literal)].map(({ text }) => text).join('1');
    return ts.isBinaryExpression(part) && part.operatorToken.kind === ts.SyntaxKind.PlusToken
      ? textOf(part.left) + textOf(part.right)
      : '';
  };
  const found = [];
  if (/^[^"]*\w \w+ \w/.test(textOf(node).replace(/"1"/g, 'it'))) found.push(textOf(node));
  else ts.forEachChild(node, (child) => void found.push(...sentencesOf(child)));
  return found;
}

/** Inputs that only programs and case files give, so that no view can meet a message about them. */
const API_ONLY =
  /knownAfterMinutes|everyHours|retrainDays|availableMw\.scale|grid\.(positionMw|nextMonthPeakMw)|bidding\.deliverableOnly/;

test('no message of the server keeps a flag, or a name from GraphQL', () => {
  const files = readdirSync('src', { recursive: true }).filter(
    (path) =>
      /^(dispatch|events|feeds|forecast|identity|portfolios|reports|routines|runs|series|tables)\/.*\.ts$/.test(path) &&
      !/bundle|verify/.test(path),
  );
  const sentences = files.flatMap((path) =>
    sentencesOf(ts.createSourceFile(path, readFileSync(`src/${path}`, 'utf8'), ts.ScriptTarget.Latest)),
  );
  expect(sentences.length).toBeGreaterThan(500);
  const hasJargon = (text) =>
    /--[a-z]|`|\b[a-z]{2,}[A-Z][a-z]/.test(text.replace(/"[^"]*"|\{\w+\}|the API's \w+/g, ''));
  expect(
    sentences
      .filter((text) => !API_ONLY.test(text))
      .map(worded)
      .filter(hasJargon),
  ).toEqual([]);
});
