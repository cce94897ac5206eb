import { userError } from '../core/errors.js';
import { strictObject } from '../core/validation.js';
import type { Series } from '../platform/database.js';
import { findPortfolio } from '../portfolios/index.js';
import { axisWithin, edgesOf, findSeries, readExtents, readResampled } from '../series/index.js';
import { writtenInstantSchema } from '../series/import/index.js';
import { checkSheetSize, heading } from '../tables/index.js';
import { defineDownload } from './download.js';
import { listField, textField } from './inputs.js';

const MAX_SERIES = 200;

const inputSchema = strictObject({
  portfolio: textField,
  series: listField(MAX_SERIES),
  from: writtenInstantSchema.optional(),
  to: writtenInstantSchema.optional(),
  asOf: writtenInstantSchema.optional(),
});

/** Resampling would keep the file from importing back unchanged. */
function commonGrid(all: Series[]): Series {
  const first = all.find(({ offsetMinutes }) => offsetMinutes !== null) ?? all[0]!;
  const other = all.find(
    (series) =>
      series.stepMinutes !== first.stepMinutes || (series.offsetMinutes ?? first.offsetMinutes) !== first.offsetMinutes,
  );
  if (!other) return first;
  throw userError(
    'INVALID_INPUT',
    `The periods of "${first.key}" and "${other.key}" differ; download them one by one.`,
    'series',
  );
}

export const downloadSeries = defineDownload(inputSchema, async (context, { from, to, asOf, ...input }, format) => {
  const { db } = context;
  const portfolio = await findPortfolio(context, input.portfolio, 'read');
  const all: Series[] = [];
  for (const key of new Set(input.series)) all.push(await findSeries(db, portfolio.id, key));
  const grid = commonGrid(all);
  const extents = (
    await readExtents(
      db,
      all.map((series) => ({ series, cutoff: { asOf } })),
    )
  ).filter((span) => span !== null);
  const span = {
    fromMs: from?.getTime() ?? Math.min(...extents.map(({ fromMs }) => fromMs)),
    toMs: to?.getTime() ?? Math.max(...extents.map(({ toMs }) => toMs)),
  };
  if (!(span.fromMs < span.toMs))
    throw userError('MISSING_DATA', 'There are no values in this span; check from, to and asOf.');
  const axis = axisWithin(grid, span);
  checkSheetSize(format, axis.periods, all.length + 2);
  const edgesMs = edgesOf(axis);
  const values = await readResampled(
    db,
    all.map((series) => ({ series, axis, cutoff: { asOf } })),
  );
  const columns = all.map(({ key, unit }, place) => ({ heading: heading(key, unit), cells: values[place]! }));
  const times = [
    { heading: 'start', timesMs: edgesMs.slice(0, -1) },
    { heading: 'end', timesMs: edgesMs.slice(1) },
  ];
  return {
    title: `series ${portfolio.key}${all.length === 1 ? ` ${grid.key}` : ''}`,
    timeZone: portfolio.timeZone,
    sheets: [{ name: 'Series', columns: [...times, ...columns] }],
  };
});
