import { allAssets } from '../assets/kinds.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { hasValues, timeAxis, type Trace } from '../charts/plot.js';
import { usePortfolio } from '../shell/portfolio.js';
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
  const storage = schedule.storageUnits.map(({ key, capacityMwh, initialSoc, soc }) => ({
    name: names.get(key) ?? key,
    used: soc.map((share) => share * capacityMwh),
    capacity: soc.map(() => capacityMwh),
    initialUsed: initialSoc * capacityMwh,
  }));
  const links = schedule.hvdcLinks.map(({ key, sentMw, capacityMw }) => ({
    name: names.get(key) ?? key,
    used: sentMw,
    capacity: capacityMw,
  }));
  const prices = priceTraces(plan);
  return (
    <div className="card">
      <Chart title="Supply and load" unit="MW" {...shared} height={330} traces={balanceTraces(periods)} />
      {storage.length > 0 && (
        <Chart
          title="State of charge"
          unit="%"
          max={100}
          decimals={1}
          {...shared}
          traces={fleetTraces(storage, COLORS.storage)}
        />
      )}
      {prices.length > 0 && <Chart title="Prices" unit={`${currency}/MWh`} decimals={2} {...shared} traces={prices} />}
      {links.length > 0 && (
        <Chart
          title="Link loading"
          unit="%"
          max={100}
          decimals={1}
          {...shared}
          traces={fleetTraces(links, COLORS.link)}
        />
      )}
      <p className="muted">
        The solid bars above the axis, less those below it, equal the load. Hatched power was available and is not used.
        A period's state of charge is that at its end.
      </p>
    </div>
  );
}
