import type { Context } from '../access/index.js';
import { strictObject } from '../core/validation.js';
import {
  addUp,
  compareRuns,
  MAX_COMPARED_RUNS,
  type RunComparison,
  type RunDifference,
  type RunInput,
} from '../runs/index.js';
import { heading, type SheetCell, type SheetColumn } from '../tables/index.js';
import { columnsOf, defineDownload } from './download.js';
import { listField } from './inputs.js';
import { totalsGetters } from './totals.js';

async function runColumns({ db }: Context, { runs, differences, flags }: RunComparison): Promise<SheetColumn[]> {
  const include = { portfolio: true, scenario: true, version: { select: { number: true } }, summary: true } as const;
  const stored = await db.run.findMany({ where: { id: { in: runs.map(({ id }) => id) } }, include });
  const rows = runs.map((run, place) => ({
    ...stored.find(({ id }) => id === run.id)!,
    ...run,
    difference: differences[place - 1],
  }));
  const currencies = new Set(rows.map(({ portfolio }) => portfolio.currency));
  const money = currencies.size === 1 ? [...currencies][0]! : "the run's currency";
  return columnsOf(rows, {
    run: ({ id }) => id,
    portfolio: ({ portfolio }) => portfolio.key,
    scenario: ({ scenario }) => scenario?.key,
    version: ({ version }) => version?.number,
    day: ({ day }) => day,
    label: ({ label }) => label,
    method: ({ method }) => method,
    status: ({ status }) => status,
    currency: ({ portfolio }) => portfolio.currency,
    [heading('cost less the first run', money)]: ({ difference }) => difference?.totalCost,
    ...totalsGetters<(typeof rows)[number]>(money, ({ summary, status }) =>
      summary && status === 'SUCCEEDED' ? addUp([summary]) : null,
    ),
    flags: ({ id }) => flags.flatMap(({ run, message }) => (run.id === id ? message : [])).join(' '),
  });
}

function energyColumns(differences: RunDifference[]): SheetColumn[] {
  const rows = differences.flatMap(({ run, schedules }) => (schedules ?? []).map((schedule) => ({ ...schedule, run })));
  return columnsOf(rows, {
    run: ({ run }) => run.id,
    asset: ({ asset }) => asset,
    quantity: ({ label }) => label,
    'first run [MWh]': ({ baselineMwh }) => baselineMwh,
    'this run [MWh]': ({ runMwh }) => runMwh,
    'difference [MWh]': ({ differenceMwh }) => differenceMwh,
  });
}

function cellOf(value: unknown): SheetCell {
  return typeof value === 'number' || typeof value === 'string' || value === null ? value : JSON.stringify(value);
}

function inputColumns(differences: RunDifference[]): SheetColumn[] {
  const values = (input: RunInput | null) => input && `${input.series} (values ${input.valuesHash.slice(0, 12)})`;
  const rows = differences.flatMap(({ run, inputs }) =>
    [
      ...inputs.assets.flatMap(({ key, fields }) => fields.map((change) => ({ kind: 'asset', asset: key, ...change }))),
      ...inputs.settings.map((change) => ({ kind: 'setting', asset: null, ...change })),
      ...(inputs.series ?? []).map((change) => ({
        kind: 'series',
        ...change,
        before: values(change.before),
        after: values(change.after),
      })),
      ...(inputs.models ?? []).map((change) => ({
        kind: 'model',
        ...change,
        before: change.before?.modelId ?? null,
        after: change.after?.modelId ?? null,
      })),
    ].map((change) => ({ ...change, run })),
  );
  return columnsOf(rows, {
    run: ({ run }) => run.id,
    kind: ({ kind }) => kind,
    asset: ({ asset }) => asset,
    field: ({ field }) => field,
    'first run': ({ before }) => cellOf(before),
    'this run': ({ after }) => cellOf(after),
  });
}

export const downloadComparison = defineDownload(
  strictObject({ runIds: listField(MAX_COMPARED_RUNS) }),
  async (context, { runIds }) => {
    const comparison = await compareRuns(context, runIds);
    return {
      title: `comparison ${comparison.baseline.day}`,
      timeZone: 'UTC',
      sheets: [
        { name: 'Runs', columns: await runColumns(context, comparison) },
        { name: 'Energy', columns: energyColumns(comparison.differences) },
        { name: 'Inputs', columns: inputColumns(comparison.differences) },
      ],
    };
  },
);
