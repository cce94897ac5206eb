import { strictObject } from '../core/validation.js';
import { curvesOf, findDispatchRun, readBid } from '../runs/index.js';
import { heading } from '../tables/index.js';
import { columnsOf, defineDownload } from './download.js';
import { textField } from './inputs.js';

export const downloadBids = defineDownload(strictObject({ runId: textField }), async (context, { runId }) => {
  const run = await findDispatchRun(context, runId, 'read');
  const { caseFile, inputs, result, pricePoints } = await readBid(context.db, run, 'runId');
  const { timeZone, currency } = await context.db.portfolio.findUniqueOrThrow({ where: { id: run.portfolioId } });
  const curves = curvesOf(caseFile, result);
  const bids = [
    { heading: 'start', timesMs: Float64Array.from(curves, ({ start }) => start.getTime()) },
    { heading: 'end', timesMs: Float64Array.from(curves, ({ end }) => end.getTime()) },
    ...pricePoints.map((price, point) => ({
      heading: heading(`bought at ${price} ${currency}/MWh`, 'MW'),
      cells: curves.map(({ volumesMw }) => volumesMw[point]!),
    })),
  ];
  const summary = columnsOf([run], {
    run: ({ id }) => id,
    portfolio: () => inputs.portfolio,
    scenario: () => inputs.scenario,
    version: () => inputs.version,
    'data cut-off': () => inputs.asOf,
    'how to read': () => 'Selling is negative. A curve is straight between its prices, and level beyond them.',
    warnings: ({ warnings }) => warnings.join(' ').slice(0, 30_000),
  });
  return {
    title: `bids ${inputs.portfolio} ${inputs.scenario} ${run.day} ${run.number === null ? 'replay' : `run ${run.number}`}`,
    timeZone,
    sheets: [
      { name: 'Bids', columns: bids },
      { name: 'Summary', columns: summary },
    ],
  };
});
