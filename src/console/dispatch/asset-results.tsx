import { allAssets } from '../assets/kinds.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { timeAxis, type Trace } from '../charts/plot.js';
import { useParameters } from '../shell/addresses.js';
import { usePortfolio } from '../shell/portfolio.js';
import { sum } from '../text/numbers.js';
import { ChoiceFilter, Filters } from '../ui/filters.js';
import { Card, Swatch } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import type { Plan } from './result-query.js';

/** The power of each asset, by its key. */
function tracesByAsset({ schedule }: Plan): Map<string, Trace[]> {
  const bar = (name: string, color: string, values: number[]): Trace => ({ name, color, values, shape: 'bar' });
  const renewable =
    (color: string) =>
    ({ key, powerMw, curtailedMw }: Plan['schedule']['windFarms'][number]): [string, Trace[]] => [
      key,
      [bar('Output', color, powerMw), { ...bar('Curtailed', color, curtailedMw), shape: 'hatched' }],
    ];
  const gridMw = schedule.grid?.powerMw ?? [];
  return new Map([
    [
      'grid',
      [
        bar(
          'Import',
          COLORS.grid,
          gridMw.map((mw) => Math.max(mw, 0)),
        ),
        bar(
          'Export',
          COLORS.export,
          gridMw.map((mw) => Math.min(mw, 0)),
        ),
      ],
    ],
    ...schedule.loads.map(({ key, demandMw }): [string, Trace[]] => [
      key,
      [{ ...bar('Demand', COLORS.load, demandMw), shape: 'step' }],
    ]),
    ...schedule.gasUnits.map(({ key, powerMw }): [string, Trace[]] => [key, [bar('Output', COLORS.gas, powerMw)]]),
    ...schedule.windFarms.map(renewable(COLORS.wind)),
    ...schedule.pvPlants.map(renewable(COLORS.pv)),
    ...schedule.hvdcLinks.map(({ key, sentMw, capacityMw }): [string, Trace[]] => [
      key,
      [
        bar('Sent', COLORS.link, sentMw),
        { name: 'Capacity', color: COLORS.load, shape: 'step', dash: 'dashed', values: capacityMw },
      ],
    ]),
    ...schedule.storageUnits.map(({ key, chargeMw, dischargeMw }): [string, Trace[]] => [
      key,
      [
        bar('Discharge', COLORS.storage, dischargeMw),
        bar(
          'Charge',
          COLORS.charge,
          chargeMw.map((mw) => -mw),
        ),
      ],
    ]),
    ...schedule.interruptibleLoads.map(({ key, interruptedMw }): [string, Trace[]] => [
      key,
      [bar('Interrupted', COLORS.interruption, interruptedMw)],
    ]),
  ]);
}

export function AssetResults({ plan }: { plan: Plan }) {
  const { timeZone, currency } = usePortfolio();
  const { parameters } = useParameters();
  const traces = tracesByAsset(plan);
  const rows = allAssets(plan.version.assets).map((asset) => ({
    ...asset,
    traces: traces.get(asset.key) ?? [],
    costs: plan.costs.byAsset.find(({ key }) => key === asset.key),
  }));
  const shown = rows.find(({ key }) => key === parameters.asset) ?? rows[0]!;
  const energyMwh = (trace: Trace | undefined, sign: 1 | -1) =>
    trace && (sum(trace.values.map((mw) => Math.max(sign * (mw ?? 0), 0))) * plan.stepMinutes) / 60;
  const named = (row: typeof shown, ...names: string[]) => row.traces.find(({ name }) => names.includes(name));
  return (
    <>
      <div className="card">
        <Filters>
          <ChoiceFilter
            name="asset"
            label="Asset"
            usual={shown.key}
            choices={rows.map(({ key, name }) => [key, name] as const)}
          />
        </Filters>
        <Chart
          title={shown.name}
          unit="MW"
          x={timeAxis(
            plan.periods.map(({ start }) => start),
            timeZone,
          )}
          traces={shown.traces}
        />
      </div>
      <Card title="Energy and cost of each asset" about="Wind and PV are counted before link losses.">
        <Table
          rows={rows}
          scrolls={rows.length > 12}
          columns={[
            { title: 'Asset', cell: ({ name }) => name },
            {
              title: 'Kind',
              look: 'nowrap',
              cell: ({ kind }) => (
                <>
                  <Swatch color={kind.color} />
                  {kind.one}
                </>
              ),
            },
            {
              title: 'Supplied',
              unit: 'MWh',
              value: (row) => energyMwh(named(row, 'Output', 'Import', 'Discharge', 'Interrupted'), 1),
            },
            {
              title: 'Drawn',
              unit: 'MWh',
              value: (row) =>
                energyMwh(named(row, 'Demand'), 1) ??
                energyMwh(named(row, 'Export', 'Charge'), -1) ??
                plan.schedule.hvdcLinks.find(({ key }) => key === row.key)?.lossesMwh,
            },
            { title: 'Curtailed', unit: 'MWh', value: (row) => energyMwh(named(row, 'Curtailed'), 1) },
            { title: 'Cash', unit: currency, decimals: 2, value: ({ costs }) => costs?.cash },
            { title: 'Penalties', unit: currency, decimals: 2, value: ({ costs }) => costs?.penalties },
          ]}
        />
      </Card>
      {plan.schedule.hvdcLinks.length > 0 && (
        <Card title="What link capacity is worth" color={COLORS.link}>
          <Table
            rows={plan.schedule.hvdcLinks}
            columns={[
              { title: 'Link', cell: ({ key }) => rows.find((row) => row.key === key)?.name },
              { title: 'Peak', unit: 'MW', value: ({ sentMw }) => Math.max(...sentMw) },
              { title: 'Losses', unit: 'MWh', value: ({ lossesMwh }) => lossesMwh },
              { title: 'At the margin', unit: `${currency}/MW`, decimals: 2, value: ({ valuePerMw }) => valuePerMw },
              {
                title: 'One more MW saves',
                unit: currency,
                decimals: 2,
                value: ({ savingOfOneMoreMw }) => savingOfOneMoreMw,
              },
            ]}
          />
        </Card>
      )}
    </>
  );
}
