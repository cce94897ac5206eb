import { allAssets } from '../assets/kinds.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { timeAxis } from '../charts/plot.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { count } from '../text/numbers.js';
import { ChoiceFilter, Filters } from '../ui/filters.js';
import { Card, Swatch } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { flowsByAsset } from './asset-flows.js';
import type { Plan } from './result-query.js';

export function AssetResults({ plan }: { plan: Plan }) {
  const { timeZone, currency } = usePortfolio();
  const { parameters } = useParameters();
  const flows = flowsByAsset(plan);
  const rows = allAssets(plan.version.assets).map((asset) => ({
    ...asset,
    ...flows.get(asset.key),
    costs: plan.costs.byAsset.find(({ key }) => key === asset.key),
  }));
  const shown = rows.find(({ key }) => key === parameters.asset) ?? rows[0]!;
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
          traces={shown.traces ?? []}
        />
      </div>
      <Card
        title={`Energy and cost of ${count(rows.length, 'asset')}`}
        about="Wind and PV are counted before link losses, which the links draw."
      >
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
            { title: 'Supplied', unit: 'MWh', value: ({ suppliedMwh }) => suppliedMwh },
            { title: 'Drawn', unit: 'MWh', value: ({ drawnMwh }) => drawnMwh },
            { title: 'Curtailed', unit: 'MWh', value: ({ curtailedMwh }) => curtailedMwh },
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
              { title: 'Peak', unit: 'MW', value: ({ sentMw }) => Math.max(...sentMw.map(Math.abs)) },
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
