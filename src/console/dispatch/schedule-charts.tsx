import { allAssets, assetsOf, KINDS } from '../assets/kinds.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { hasValues, timeAxis, type Trace } from '../charts/plot.js';
import { usePortfolio } from '../context/portfolio.js';
import { balanceTraces } from './balance.js';
import { fleetTraces } from './fleet.js';
import type { Plan } from './result-query.js';

function priceTraces({ periods }: Plan): Trace[] {
  const traces: Trace[] = [
    { name: 'Buy', color: COLORS.grid, shape: 'step', values: periods.map(({ buyPrice }) => buyPrice) },
    {
      name: 'Sell',
      color: COLORS.grid,
      shape: 'step',
      dash: 'dashed',
      values: periods.map(({ sellPrice }) => sellPrice),
    },
    { name: 'Marginal', color: COLORS.load, shape: 'step', values: periods.map(({ marginalPrice }) => marginalPrice) },
  ];
  return traces.filter(hasValues);
}

export function ScheduleCharts({ plan }: { plan: Plan }) {
  const { timeZone, currency } = usePortfolio();
  const { periods, schedule } = plan;
  const names = new Map(allAssets(plan.version.assets).map(({ key, name }) => [key, name]));
  const shared = {
    x: timeAxis(
      periods.map(({ start }) => start),
      timeZone,
    ),
    group: 'schedule',
    height: 160,
  };
  const gauges = KINDS.flatMap((kind) => {
    const { gauge } = kind;
    if (!gauge) return [];
    const isShare = kind.quantities.some(({ name, unit }) => name === gauge.used && unit === 'share');
    const members = assetsOf(schedule, kind).map((asset) => {
      const stated = asset[gauge.capacity] as number | number[];
      const capacity = Array.isArray(stated) ? stated : periods.map(() => stated);
      const amount = (value: number, period: number) => (isShare ? value * capacity[period]! : value);
      const used = (asset[gauge.used] as number[]).map(amount);
      const initialUsed = gauge.initial ? amount(asset[gauge.initial] as number, 0) : undefined;
      return { name: names.get(asset.key) ?? asset.key, used, capacity, initialUsed };
    });
    return members.length > 0 ? { title: gauge.title, traces: fleetTraces(members, kind.color) } : [];
  });
  const prices = priceTraces(plan);
  return (
    <div className="card">
      <Chart title="Supply and load" unit="MW" {...shared} height={330} traces={balanceTraces(periods)} />
      {prices.length > 0 && <Chart title="Prices" unit={`${currency}/MWh`} decimals={2} {...shared} traces={prices} />}
      {gauges.map((gauge) => (
        <Chart key={gauge.title} unit="%" max={100} decimals={1} {...shared} {...gauge} />
      ))}
      <p className="muted">
        The solid bars above the axis, less those below it, equal the load. Hatched power was available and is not used.
        A period's state of charge is that at its end.
      </p>
    </div>
  );
}
