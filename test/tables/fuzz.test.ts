import fc from 'fast-check';
import iconv from 'iconv-lite';
import { DateTime } from 'luxon';
import { UserError } from '../../src/core/errors.js';
import { readDocument, readTable } from '../../src/tables/index.js';
import { bytes, lines, range, read } from './support.js';
import { workbookParts, zipped } from './workbook.js';

/** FUZZ_RUNS and FUZZ_SEED allow a longer search than the one that every test run makes. */
const SETTINGS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 150) };

const TEXTS = [
  'Title\n\nDatum;von;bis;Last [kWh];Ort\n27.10.2024;01:00;02:00;1.234,5;A\n27.10.2024;02:00;03:00;-;A\n27.10.2024;02:00;03:00;7;A\nSumme;;;1;',
  'time,site,value,unit\n2024-03-31T00:00Z,a,1,MW\n2024-03-31T00:00Z,b,"2,000.5",kW\n2024-03-31T01:00Z,a,3,MW\n2024-03-31T01:00Z,b,4,kW',
  'tz: UTC\nYear\tMonth\tDay\tHour\tx\n\t\t\t\tMW\n2024\t3\t31\t1\t5\n2024\t3\t31\t2\t\n2024\t3\t31\t24\t6',
  `date,${range(24, 1)}\n03/31/2024,${range(24)}\n04/01/2024,${range(24)}`,
  'date,period,issued,x\n20240331,1,1711800000,1\n20240331,2,1711800000,2\n20240331,48,1711803600,3',
  'name,2024-03-13 00:00,2024-03-13 01:00\na,1,2\nb,3,4',
];
const PIECES = [
  ...'"\n\r,;\t :.-/#0129TZe(<>&\uFEFF€',
  '',
  '24:00',
  '1e308',
  '9999',
  '2200',
  'NaN',
  '__proto__',
  '""',
  '\n\n',
  ' r="A0"',
  ' t="s"',
  ' s="1"',
];

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom(...PIECES)), { minLength: 1, maxLength: 5 });
const edited = (text, changes) =>
  changes.reduce(
    (now, [at, cut, piece]) =>
      now.slice(0, at % (now.length + 1)) + piece + now.slice((at % (now.length + 1)) + (cut > 5 ? 0 : cut * cut)),
    text,
  );

const options = fc.record({
  timeZone: fc.constantFrom('Europe/Berlin', 'UTC', 'Australia/Lord_Howe'),
  stamp: fc.constantFrom(undefined, 'start', 'end'),
  stepMinutes: fc.constantFrom(undefined, undefined, 30, 60),
  duplicates: fc.constantFrom(undefined, 'mean'),
  dateOrder: fc.constantFrom(undefined, undefined, 'dmy', 'ymd'),
  headerRow: fc.constantFrom(...Array(6).fill(undefined), 0, 1, 3),
  knownAtColumn: fc.constantFrom(...Array(6).fill(undefined), 'issued'),
});

function unlessRefused(work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

function readsSoundly(content, settings) {
  unlessRefused(() => {
    const { startMs, stepMinutes, length, columns } = readTable(content, settings);
    expect(Number.isInteger(startMs / 60_000) && Number.isInteger(stepMinutes) && stepMinutes > 0 && length > 0).toBe(
      true,
    );
    expect(
      columns.every(
        ({ values }) => values.length === length && !values.includes(Infinity) && !values.includes(-Infinity),
      ),
    ).toBe(true);
  });
}

test('damaged text gives a sound table or a refusal', () => {
  fc.assert(
    fc.property(fc.constantFrom(...TEXTS), edits, options, (text, changes, settings) =>
      readsSoundly(bytes(edited(text, changes)), settings),
    ),
    SETTINGS,
  );
});

test('a damaged workbook gives a sound table or a refusal', () => {
  const parts = workbookParts({
    Data: [['time', 'x'], ...range(3).map((hour) => [{ style: 1, value: 45364 + hour / 24 }, hour])],
  });
  const property = fc.property(fc.constantFrom(...Object.keys(parts)), edits, fc.nat(), (path, changes, at) => {
    readsSoundly(zipped({ ...parts, [path]: edited(parts[path], changes) }), { timeZone: 'UTC' });
    const file = zipped(parts);
    file[at % file.length] ^= 1 << (at % 8);
    readsSoundly(file, { timeZone: 'UTC' });
  });
  fc.assert(property, SETTINGS);
});

test('a damaged document gives a value or a refusal', () => {
  const texts = fc.constantFrom('{"a": [1, {"b": "c\\"}"}], "d": null}', 'a: &x\n  - 1\n  - b: "c"\nd: *x\n');
  const property = fc.property(texts, edits, fc.uint8Array(), (text, changes, noise) => {
    unlessRefused(() => readDocument(bytes(edited(text, changes)), 'file'));
    unlessRefused(() => readDocument(noise, 'file'));
    readsSoundly(noise, {});
  });
  fc.assert(property, SETTINGS);
});

test('a table saved in any of the usual ways gives its values back, or a refusal', () => {
  const ways = fc.record({
    start: fc.constantFrom('2024-03-30T22:00Z', '2024-10-26T22:00Z', '2023-12-31T20:00Z', '2024-07-04T09:00Z'),
    step: fc.constantFrom(15, 30, 60),
    cents: fc.array(fc.option(fc.integer({ min: -999_999_999, max: 999_999_999 })), { minLength: 25, maxLength: 40 }),
    pattern: fc.constantFrom(
      "yyyy-MM-dd'T'HH:mmZZ",
      'yyyy/M/d H:mm',
      'dd.MM.yyyy HH:mm:ss',
      'd/M/yy H:mm',
      'M/d/yyyy h:mm a',
      'd MMM yyyy HH:mm',
      'yyyy年M月d日 H:mm',
      'X',
    ),
    locale: fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH'),
    separator: fc.constantFrom(',', ';', '\t', '|'),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'gb18030'),
    ...{ useGrouping: fc.boolean(), isWrapped: fc.boolean(), isReversed: fc.boolean(), hasTitle: fc.boolean() },
  });
  let readings = 0;
  const property = fc.property(
    ways,
    ({ start, step, cents, pattern, locale, separator, encoding, useGrouping, ...way }) => {
      const quoted = (cell, mark) => (cell.includes(mark) ? `"${cell.replaceAll('"', '""')}"` : cell);
      const row = (...cells) => cells.map((cell) => quoted(cell, separator)).join(separator);
      const values = cents.map((amount) => (amount === null ? null : amount / 100));
      const first = DateTime.fromISO(start, { zone: 'Europe/Berlin', locale: 'en-US' });
      const number = new Intl.NumberFormat(locale, { useGrouping });
      const rows = values.map((value, period) =>
        row(first.plus({ minutes: period * step }).toFormat(pattern), value === null ? '' : number.format(value)),
      );
      const table = [row('time', 'x'), ...(way.isReversed ? rows.reverse() : rows)].map((text) =>
        way.isWrapped ? quoted(text, separator) : text,
      );
      const file = iconv.encode(lines(way.hasTitle ? ['Export of 1 May 2024', ''] : [], table), encoding);
      unlessRefused(() => {
        expect(read(file, { timeZone: 'Europe/Berlin' })).toMatchObject({
          start: start.slice(0, 16),
          step,
          columns: { x: values },
        });
        readings++;
      });
    },
  );
  fc.assert(property, SETTINGS);
  expect(readings).toBeGreaterThan(0.9 * SETTINGS.numRuns);
});
