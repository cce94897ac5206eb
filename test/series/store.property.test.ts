import fc from 'fast-check';
import { findPortfolio } from '../../src/portfolios/index.js';
import { appendToSeries, createSeries, retractFromSeries } from '../../src/series/store/commands.js';
import { lookUpSeries, readValues } from '../../src/series/index.js';
import { useServer } from '../support/server.js';
import { newPortfolio } from './support.js';

const server = useServer({ now: '2030-01-01T00:00:00Z' });
const ORIGIN = Date.UTC(2024, 0);
const QUARTERS = 14_000;
const at = (quarter) => new Date(ORIGIN + quarter * 900_000);

// Lengths and silences on both sides of those at which a write is cut into chunks. The series' first step is 2 quarters.
const writeArbitrary = fc.record({
  first: fc.nat(1200).map((hour) => 4 * hour),
  length: fc.constantFrom(1, 3, 70, 2048, 2049, 4500),
  quarters: fc.constantFrom(1, 2, 2, 4),
  every: fc.constantFrom(1, 1, 2, 64, 65, 66),
  value: fc.constantFrom(1, 2),
  known: fc.nat(4),
  knownStride: fc.constantFrom(0, 0, 1, 24),
  isRetraction: fc.constantFrom(false, false, false, true),
});

test('any history of writes, at any steps, reads back as a plain list of every statement does', async () => {
  const context = await server.context();
  const { portfolio } = await newPortfolio(server);
  const { id } = await findPortfolio(context, portfolio, 'plan');
  let count = 0;
  const property = fc.asyncProperty(
    fc.array(writeArbitrary, { minLength: 1, maxLength: 5 }),
    fc.record({ from: fc.nat(4000).map((half) => 2 * half), asOf: fc.constantFrom(0, 2, 4, 100, 9000) }),
    fc.constantFrom('MW', 'MWh'),
    async (writes, read, unit) => {
      const series = `s${count++}`;
      await createSeries(context, { portfolio, key: series, unit, stepMinutes: 30 });
      const said = Array.from({ length: QUARTERS }, () => []);
      const inForce = (quarter, asOf) =>
        said[quarter]
          .filter(({ known }) => known <= asOf)
          .toSorted((a, b) => a.known - b.known)
          .at(-1);

      for (const { first, every, value, known, knownStride, isRetraction, ...write } of writes) {
        const quarters = isRetraction ? Math.min(2, write.quarters) : write.quarters;
        const length = Math.min(write.length, 9000 / quarters);
        const name = { portfolio, series, stepMinutes: 15 * quarters };
        const partsOf = (index) => Array.from({ length: quarters }, (_, part) => first + index * quarters + part);
        if (isRetraction) {
          await retractFromSeries(context, {
            ...name,
            from: at(first),
            to: at(first + length * quarters),
            knownAt: at(known),
          });
          for (let index = 0; index < length; index++) {
            if (!partsOf(index).some((quarter) => inForce(quarter, known))) continue;
            for (const quarter of partsOf(index)) said[quarter].push({ value: NaN, known });
          }
          continue;
        }
        const values = Array.from({ length }, (_, index) => (index % every === 0 ? value : null));
        const knowns = values.map((_, index) => known + (knownStride && Math.floor(index / knownStride)));
        await appendToSeries(context, { ...name, start: at(first), values, knownTimes: knowns.map(at) });
        values.forEach((value, index) => {
          const share = unit === 'MWh' ? value / quarters : value;
          if (value !== null)
            for (const quarter of partsOf(index)) said[quarter].push({ value: share, known: knowns[index] });
        });
      }

      const stored = await lookUpSeries(context.db, id, series);
      const span = { fromMs: +at(read.from), toMs: +at(QUARTERS) };
      const readAt = async (step?) =>
        (await readValues(context.db, stored, span, { asOf: at(read.asOf) }, step)).values;
      const fine = said.slice(read.from).map((_, index) => inForce(read.from + index, read.asOf)?.value ?? NaN);
      const halves = fine.flatMap((value, index) =>
        index % 2 ? [] : (value + fine[index + 1]) / (unit === 'MW' ? 2 : 1),
      );
      expect((await readAt(15)).join()).toBe(fine.join());
      expect((await readAt()).join()).toBe(halves.join());
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
