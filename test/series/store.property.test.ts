import fc from 'fast-check';
import { findPortfolio } from '../../src/portfolios/index.js';
import { appendValues, ensureSeries, readValues, retractValues } from '../../src/series/index.js';
import { useServer } from '../support/server.js';
import { HOUR, newPortfolio } from './support.js';

const server = useServer({ now: '2030-01-01T00:00:00Z' });
const ORIGIN = Date.UTC(2024, 0);
const PERIODS = 7000;
const at = (period) => ORIGIN + period * HOUR;

// Lengths and silences on both sides of those at which a write is cut into chunks.
const writeArbitrary = fc.record({
  first: fc.nat(2400),
  length: fc.constantFrom(1, 3, 70, 2048, 2049, 4500),
  every: fc.constantFrom(1, 1, 2, 64, 65, 66),
  value: fc.constantFrom(1, 2),
  known: fc.nat(4),
  knownStride: fc.constantFrom(0, 0, 1, 24),
  isRetraction: fc.constantFrom(false, false, false, true),
});

test('any history of writes reads back as a plain list of every statement does', async () => {
  const context = await server.context();
  const portfolio = await findPortfolio(context, (await newPortfolio(server)).portfolio, 'plan');
  let count = 0;
  const property = fc.asyncProperty(
    fc.array(writeArbitrary, { minLength: 1, maxLength: 5 }),
    fc.record({ from: fc.nat(4000), asOf: fc.constantFrom(0, 2, 4, 100, 9000) }),
    async (writes, read) => {
      const series = await ensureSeries(context, portfolio, { key: `s${count++}`, unit: 'MW', stepMinutes: 60 });
      const said = Array.from({ length: PERIODS }, () => []);
      const inForce = (period, asOfMs) =>
        said[period]
          .filter(({ knownMs }) => knownMs <= asOfMs)
          .toSorted((a, b) => a.knownMs - b.knownMs)
          .at(-1);

      for (const { first, length, every, value, known, knownStride, isRetraction } of writes) {
        if (isRetraction) {
          await retractValues(context, series, { fromMs: at(first), toMs: at(first + length), knownAtMs: at(known) });
          for (let period = first; period < first + length; period++) {
            if (inForce(period, at(known))) said[period].push({ value: NaN, knownMs: at(known) });
          }
          continue;
        }
        const values = Array.from({ length }, (_, index) => (index % every === 0 ? value : NaN));
        const knownAtMs = values.map((_, index) => at(known + (knownStride && Math.floor(index / knownStride))));
        await appendValues(context, series, { startMs: at(first), values, knownAtMs });
        values.forEach(
          (value, index) => Number.isNaN(value) || said[first + index].push({ value, knownMs: knownAtMs[index] }),
        );
      }

      const { values } = await readValues(
        context.db,
        await context.db.series.findUnique({ where: { id: series.id } }),
        { fromMs: at(read.from), toMs: at(PERIODS) },
        { asOf: new Date(at(read.asOf)) },
      );
      const expected = said.slice(read.from).map((_, index) => inForce(read.from + index, at(read.asOf))?.value ?? NaN);
      expect(values.join()).toBe(expected.join());
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
