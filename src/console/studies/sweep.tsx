import { Chart } from '../charts/chart.js';
import { COLORS, nthColor } from '../charts/colors.js';
import { labelAxis, numberAxis, type Trace } from '../charts/plot.js';
import { usePortfolio } from '../context/portfolio.js';
import { count, money, NO_VALUE, signed } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { parameterName, type Study } from './study-query.js';

type Totals = NonNullable<Study['variants'][number]['commonDayTotals']>;

/** Against the swept value, with a line for each scenario; without one, a bar for each. */
function plotOf({ variants }: Study, currency: string, name: string, figure: (totals: Totals) => number) {
  const valueOf = (variant?: Study['variants'][number]) =>
    variant?.commonDayTotals ? figure(variant.commonDayTotals) : null;
  const parameter = variants[0]?.parameter;
  if (!parameter) {
    const bars: Trace = { name, color: COLORS.accent, shape: 'bar', values: variants.map(valueOf) };
    return {
      x: labelAxis(
        'Scenario',
        variants.map(({ label }) => label),
      ),
      traces: [bars],
    };
  }
  const values = [...new Set(variants.map((variant) => variant.parameter!.value))].sort((a, b) => a - b);
  const scenarios = new Map(variants.map(({ scenario }) => [scenario.key, scenario.name]));
  const traces = [...scenarios].map(([key, scenarioName], index): Trace => ({
    name: scenarioName,
    color: nthColor(index),
    shape: 'dots',
    values: values.map((value) =>
      valueOf(variants.find((variant) => variant.scenario.key === key && variant.parameter!.value === value)),
    ),
  }));
  return { x: numberAxis(parameterName(parameter, currency), values), traces };
}

export function Sweep({ study }: { study: Study }) {
  const { currency } = usePortfolio();
  const { variants, commonDays, days } = study;
  if (commonDays.length === 0)
    return (
      <div className="card">
        <Empty>Figures appear once every variant has succeeded on the same day.</Empty>
      </div>
    );
  const first = variants[0]?.commonDayTotals;
  const span =
    commonDays.length === days.length
      ? count(days.length, 'day')
      : `the ${commonDays.length} of ${days.length} days on which every variant has succeeded`;
  return (
    <>
      <div className="columns">
        <div className="card">
          <Chart
            title="Total cost"
            unit={currency}
            decimals={2}
            height={260}
            fitted={!!variants[0]?.parameter}
            {...plotOf(study, currency, 'Total cost', ({ totalCost }) => totalCost)}
          />
        </div>
        <div className="card">
          <Chart
            title="Curtailment"
            unit="MWh"
            height={260}
            {...plotOf(study, currency, 'Wind and PV', (totals) => totals.windCurtailedMwh + totals.pvCurtailedMwh)}
          />
        </div>
      </div>
      <Card title="Variants" about={`Sums over ${span}. Each day starts from the scenario's own initial state.`}>
        <Table
          rows={variants.map(({ label, commonDayTotals: totals }) => ({ label, totals }))}
          columns={[
            { title: 'Variant', cell: ({ label }) => label },
            { title: 'Total cost', unit: currency, decimals: 2, value: ({ totals }) => totals?.totalCost },
            {
              title: 'Against the first',
              unit: currency,
              look: 'number',
              cell: ({ totals }) => (totals && first ? signed(money(totals.totalCost - first.totalCost)) : NO_VALUE),
            },
            {
              title: 'Gap',
              unit: currency,
              decimals: 2,
              value: ({ totals }) => totals && totals.totalCost - totals.lowerBound,
            },
            { title: 'Cash', unit: currency, decimals: 2, value: ({ totals }) => totals?.cashCost },
            { title: 'Penalties', unit: currency, decimals: 2, value: ({ totals }) => totals?.penaltyCost },
            { title: 'Wind curtailed', unit: 'MWh', value: ({ totals }) => totals?.windCurtailedMwh },
            { title: 'PV curtailed', unit: 'MWh', value: ({ totals }) => totals?.pvCurtailedMwh },
          ]}
        />
      </Card>
    </>
  );
}
