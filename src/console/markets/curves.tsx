import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { numberAxis, timeAxis, type Trace } from '../charts/plot.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { amount, money } from '../text/numbers.js';
import { ChoiceFilter, Filters } from '../ui/filters.js';
import { Card } from '../ui/layout.js';
import type { Bids, Clearing } from './bid-query.js';

interface Props {
  bids: Bids;
  clearing?: Clearing;
}

const tradeOf = (mw: number) =>
  mw === 0 ? 'nothing traded' : `${amount(Math.abs(mw), 'MW')} ${mw > 0 ? 'bought' : 'sold'}`;

function Curve({ bids: { pricePoints, curves }, clearing, period }: Props & { period: number }) {
  const { currency } = usePortfolio();
  const volumesMw = new Map(pricePoints.map((price, point) => [price, curves[period]!.volumesMw[point]!]));
  const [clearedPrice, clearedMw] = [clearing?.prices[period], clearing?.positionMw[period]];
  if (clearing) volumesMw.set(clearedPrice!, clearedMw!);
  const prices = [...volumesMw.keys()].sort((a, b) => a - b);
  const traces: Trace[] = [
    {
      name: 'Bought; selling is negative',
      color: COLORS.accent,
      shape: 'line',
      values: prices.map((price) => volumesMw.get(price)!),
    },
  ];
  if (clearing) {
    const values = prices.map((price) => (price === clearedPrice ? clearedMw! : null));
    traces.push({ name: 'Where it cleared', color: COLORS.alarm, shape: 'dots', values });
  }
  return (
    <Chart title="Bid curve" unit="MW" height={280} x={numberAxis(`Price, ${currency}/MWh`, prices)} traces={traces} />
  );
}

export function Curves({ bids, clearing }: Props) {
  const { currency, timeZone } = usePortfolio();
  const { curves } = bids;
  const x = timeAxis(
    curves.map(({ start }) => start),
    timeZone,
  );
  const asked = Number(useParameters().parameters.period);
  const period = asked in curves ? asked : Math.floor(curves.length / 2);
  const unit = `${currency}/MWh`;
  const cleared = clearing
    ? `It cleared at ${money(clearing.prices[period], unit)}: ${tradeOf(clearing.positionMw[period]!)}.`
    : '';
  const prices: Trace[] = [
    {
      ...{ name: 'Range of the trajectories', color: COLORS.accent, shape: 'band' },
      lower: curves.map(({ lowestPrice }) => lowestPrice),
      values: curves.map(({ highestPrice }) => highestPrice),
    },
    { name: 'Forecast', color: COLORS.accent, shape: 'line', values: curves.map(({ forecastPrice }) => forecastPrice) },
  ];
  if (clearing) prices.push({ name: 'Cleared', color: COLORS.alarm, shape: 'step', values: clearing.prices });
  return (
    <>
      <Card
        title="The curve of a period"
        about={`The forecast was ${money(curves[period]!.forecastPrice, unit)}. ${cleared}`}
        actions={
          <Filters>
            <ChoiceFilter
              name="period"
              label="Period"
              usual={String(period)}
              choices={x.titles.map((title, index) => [String(index), title] as const)}
            />
          </Filters>
        }
      >
        <Curve bids={bids} clearing={clearing} period={period} />
      </Card>
      <Card title="The whole day">
        <Chart title="Price" unit={unit} group="auction" x={x} traces={prices} />
        {clearing && (
          <Chart
            title="Position"
            unit="MW"
            height={160}
            group="auction"
            x={x}
            traces={[
              { name: 'Bought; selling is negative', color: COLORS.grid, shape: 'bar', values: clearing.positionMw },
            ]}
          />
        )}
      </Card>
    </>
  );
}
