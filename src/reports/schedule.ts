import { userError } from '../core/errors.js';
import { strictObject } from '../core/validation.js';
import { hasSchedule, type CaseFile, type SolvedResult } from '../dispatch/index.js';
import { readDispatchFiles, totalsOfResult } from '../runs/dispatch/files.js';
import { scheduleOf } from '../runs/dispatch/schedule-view.js';
import { addUp } from '../runs/dispatch/totals.js';
import { describeRun, findDispatchRun } from '../runs/lifecycle/state.js';
import { edgesOf } from '../series/index.js';
import { heading, type SheetColumn } from '../tables/index.js';
import { columnsOf, defineDownload } from './download.js';
import { textField } from './inputs.js';
import { totalsGetters } from './totals.js';

function scheduleColumns(caseFile: CaseFile, result: SolvedResult): SheetColumn[] {
  const { grid, loads, gasUnits, windFarms, pvPlants, hvdcLinks, storageUnits, interruptibleLoads } = scheduleOf(
    caseFile,
    result,
  );
  const edgesMs = edgesOf({
    startMs: Date.parse(caseFile.start),
    stepMinutes: caseFile.stepMinutes,
    periods: caseFile.periods,
  });
  const column = (name: string, cells: number[], unit = 'MW') => ({ heading: heading(name, unit), cells });
  const price = `${result.currency}/MWh`;
  return [
    { heading: 'start', timesMs: edgesMs.slice(0, -1) },
    { heading: 'end', timesMs: edgesMs.slice(1) },
    ...loads.map(({ key, demandMw }) => column(`${key}: demand`, demandMw)),
    ...(grid
      ? [
          column('grid: import less export', grid.powerMw),
          column('grid: buy price', grid.buyPrice, price),
          column('grid: sell price', grid.sellPrice, price),
        ]
      : []),
    ...(result.marginalPrices ? [column('marginal price', result.marginalPrices, price)] : []),
    ...gasUnits.flatMap(({ key, powerMw, on }) => [
      column(`${key}: power`, powerMw),
      column(`${key}: on`, on.map(Number), '1 or 0'),
    ]),
    ...[...windFarms, ...pvPlants].flatMap(({ key, powerMw, curtailedMw }) => [
      column(`${key}: power`, powerMw),
      column(`${key}: curtailed`, curtailedMw),
    ]),
    ...hvdcLinks.flatMap(({ key, sentMw, deliveredMw }) => [
      column(`${key}: sent`, sentMw),
      column(`${key}: delivered`, deliveredMw),
    ]),
    ...storageUnits.flatMap(({ key, chargeMw, dischargeMw, soc }) => [
      column(`${key}: charge`, chargeMw),
      column(`${key}: discharge`, dischargeMw),
      column(`${key}: SOC at end`, soc, 'share'),
    ]),
    ...interruptibleLoads.map(({ key, interruptedMw }) => column(`${key}: interrupted`, interruptedMw)),
  ];
}

export const downloadSchedule = defineDownload(strictObject({ runId: textField }), async (context, { runId }) => {
  const run = await findDispatchRun(context, runId, 'read');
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
