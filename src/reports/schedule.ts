import { userError } from '../core/errors.js';
import { strictObject } from '../core/validation.js';
import {
  assetPlans,
  hasSchedule,
  placesOf,
  quantitiesOf,
  reservePlans,
  type CaseFile,
  type ListedAsset,
  type SolvedResult,
} from '../dispatch/index.js';
import { addUp, describeRun, findDispatchRun, readDispatchFiles, totalsOfResult } from '../runs/index.js';
import { edgesOf } from '../series/index.js';
import { heading, type SheetColumn } from '../tables/index.js';
import { columnsOf, defineDownload } from './download.js';
import { textField } from './inputs.js';
import { totalsGetters } from './totals.js';

function assetColumns({ kind, key, values }: ListedAsset, currency: string): SheetColumn[] {
  return quantitiesOf(kind).flatMap(([name, { label, column = label.toLowerCase(), unit = '1 or 0' }]) => {
    const cells = values[name];
    if (column === null || !Array.isArray(cells)) return [];
    return { heading: heading(`${key}: ${column}`, unit.replace('¤', currency)), cells: cells.map(Number) };
  });
}

/** The flow and the limits are among the columns of its kind. */
function placeColumns(caseFile: CaseFile, result: SolvedResult): SheetColumn[] {
  const { currency } = result;
  return placesOf(caseFile, result).flatMap((place) =>
    (
      [
        ['curtailment due to it', 'MW', result.places && place.curtailedMw],
        ['marginal price', `${currency}/MWh`, place.marginalPrices],
        ['worth of more import', `${currency}/MW`, place.importValuePerMw],
        ['worth of more export', `${currency}/MW`, place.exportValuePerMw],
      ] as const
    ).flatMap(([name, unit, cells]) => (cells ? { heading: heading(`${place.key}: ${name}`, unit), cells } : [])),
  );
}

function scheduleColumns(caseFile: CaseFile, result: SolvedResult): SheetColumn[] {
  const { currency, marginalPrices } = result;
  const plans = assetPlans(caseFile, result);
  const columnsWhere = (isWanted: (slot: string) => boolean) =>
    plans.filter(({ kind }) => isWanted(kind.slot)).flatMap((plan) => assetColumns(plan, currency));
  const edgesMs = edgesOf({
    startMs: Date.parse(caseFile.start),
    stepMinutes: caseFile.stepMinutes,
    periods: caseFile.periods,
  });
  return [
    { heading: 'start', timesMs: edgesMs.slice(0, -1) },
    { heading: 'end', timesMs: edgesMs.slice(1) },
    ...columnsWhere((slot) => slot === 'loads'),
    ...columnsWhere((slot) => slot === 'grid'),
    ...(marginalPrices ? [{ heading: heading('marginal price', `${currency}/MWh`), cells: marginalPrices }] : []),
    ...columnsWhere((slot) => slot !== 'loads' && slot !== 'grid'),
    ...reservePlans(caseFile, result).flatMap(({ key, awarded, holders }) => [
      { heading: heading(`${key}: awarded`, '1 or 0'), cells: awarded.map(Number) },
      ...holders.map((holder) => ({
        heading: heading(`${key}: held by ${holder.key}`, 'MW'),
        cells: holder.reserveMw,
      })),
    ]),
    ...placeColumns(caseFile, result),
  ];
}

export const downloadSchedule = defineDownload(strictObject({ runId: textField }), async (context, { runId }) => {
  const run = await findDispatchRun(context, runId, 'read');
  if (run.isBid) throw userError('INVALID_STATE', `The ${describeRun(run)} is no plan; download its bids.`, 'runId');
  const [files] = await readDispatchFiles(context.db, [run.id]);
  const result = files?.resultFile;
  if (run.status !== 'SUCCEEDED' || !files || !result || !hasSchedule(result)) {
    throw userError('INVALID_STATE', `The ${describeRun(run)} is ${run.status} and has no schedule.`, 'runId');
  }
  const { caseFile, inputs } = files;
  const { timeZone } = await context.db.portfolio.findUniqueOrThrow({ where: { id: run.portfolioId } });
  const summary = columnsOf([run], {
    run: ({ id }) => id,
    portfolio: () => inputs.portfolio,
    scenario: () => inputs.scenario,
    version: () => inputs.version,
    method: ({ method }) => method,
    seed: ({ seed }) => seed,
    ...totalsGetters(result.currency, () => addUp([totalsOfResult(result)])),
    warnings: ({ warnings }) => warnings.join(' ').slice(0, 30_000),
  });
  const costs = columnsOf(result.costs.byAsset, {
    asset: ({ key }) => key,
    [heading('cash cost', result.currency)]: ({ cash }) => cash,
    [heading('penalties', result.currency)]: ({ penalties }) => penalties,
  });
  return {
    title: `schedule ${inputs.portfolio} ${inputs.scenario} ${run.day} run ${run.number}`,
    timeZone,
    sheets: [
      { name: 'Schedule', columns: scheduleColumns(caseFile, result) },
      { name: 'Summary', columns: summary },
      { name: 'Costs', columns: costs },
    ],
  };
});
