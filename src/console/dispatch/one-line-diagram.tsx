import { COLORS } from '../charts/colors.js';
import { timeAxis } from '../charts/plot.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { amount, money } from '../text/numbers.js';
import { ChoiceFilter, Filters } from '../ui/filters.js';
import { Card } from '../ui/layout.js';
import { NOISE_MW } from './asset-flows.js';
import { oneLineRows, type DrawnPlace, type Feeder, type Leaf } from './one-line-rows.js';
import type { Plan } from './result-query.js';

/** From left to right, in the diagram's own units. */
const X = { grid: 24, bus: 190, symbol: 225, bar: 590, leaf: 650, end: 960 };
const ROW = 26;
const TOP = 50;
const LONGEST_NAME = 26;

const shortened = (name: string) => (name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name);
const isIdle = (mw: number) => Math.abs(mw) <= NOISE_MW;
const size = (mw: number) => amount(isIdle(mw) ? 0 : Math.abs(mw), 'MW');
const flowText = (mw: number, [positive, negative]: [string, string]) =>
  isIdle(mw) ? size(mw) : `${mw > 0 ? positive : negative} ${size(mw)}`;

/** With an arrow that points left for a positive flow. */
function Wire({ from, to, y, mw, isFull }: { from: number; to: number; y: number; mw: number; isFull?: boolean }) {
  const [middle, way] = [(from + to) / 2, -6 * Math.sign(mw)];
  return (
    <g className={isFull ? 'wire full' : isIdle(mw) ? 'wire idle' : 'wire'}>
      <line x1={from} x2={to} y1={y} y2={y} />
      {!isIdle(mw) && <path d={`M${middle + way} ${y}l${-2 * way} -5v10z`} />}
    </g>
  );
}

function LeafRow({ leaf: { name, color, mw }, from, y }: { leaf: Leaf; from: number; y: number }) {
  return (
    <g>
      <Wire from={from} to={X.leaf} y={y} mw={mw} />
      <circle cx={X.leaf} cy={y} r={7} fill={color} />
      <text x={X.leaf + 14} y={y + 4}>
        <title>{name}</title>
        {shortened(name)}
      </text>
      <text x={X.end - 4} y={y + 4} textAnchor="end">
        {flowText(mw, ['gives', 'takes'])}
      </text>
    </g>
  );
}

const rowsOf = ({ leaves }: Feeder) => Math.max(2, leaves.length) + 0.7;

function FeederRows({ feeder, top, price }: { feeder: Feeder; top: number; price: (value: number | null) => string }) {
  const { name, isLink, mw, lossMw, limitMw, leaves } = feeder;
  const y = top + (rowsOf(feeder) * ROW) / 2;
  const firstY = y - ((leaves.length - 1) * ROW) / 2;
  const isFull = limitMw - Math.abs(mw) <= NOISE_MW && !isIdle(mw);
  const load = `${flowText(mw, ['exports', 'imports'])}${isFull ? ', its limit' : isIdle(mw) ? '' : ` of ${size(limitMw)}`}`;
  return (
    <g>
      <Wire from={X.bus} to={X.bar} y={y} mw={mw} isFull={isFull} />
      <g className="symbol" transform={`translate(${X.symbol} ${y})`}>
        {isLink ? <path d="M-11 -11h22v22h-22zM-11 11l22 -22" /> : [-5, 5].map((x) => <circle key={x} cx={x} r={9} />)}
      </g>
      <text x={X.symbol + 22} y={y - 9} className="name">
        <title>{name}</title>
        {shortened(name)}
      </text>
      <text x={X.bar - 8} y={y - 9} textAnchor="end" className="name">
        {price(feeder.price)}
      </text>
      <text x={X.symbol + 22} y={y + 19} className={isFull ? 'full' : undefined}>
        {load}
        {!isIdle(lossMw) && `; loses ${size(lossMw)}`}
      </text>
      <line className="bar" x1={X.bar} x2={X.bar} y1={Math.min(y, firstY) - 10} y2={Math.max(y, 2 * y - firstY) + 10} />
      {leaves.map((leaf, index) => (
        <LeafRow key={index} leaf={leaf} from={X.bar} y={firstY + index * ROW} />
      ))}
    </g>
  );
}

export function OneLineDiagram({ plan, places }: { plan: Plan; places: readonly DrawnPlace[] }) {
  const { timeZone, currency } = usePortfolio();
  const starts = plan.periods.map(({ start }) => start);
  const { titles } = timeAxis(starts, timeZone);
  const asked = useParameters().parameters.period;
  const period = Math.max(
    0,
    starts.findIndex((_, index) => String(index) === asked),
  );
  const { gridMw, marginalPrice } = plan.periods[period]!;
  const { feeders, direct } = oneLineRows(plan, places, period);
  const price = (value: number | null) => (value === null ? 'no price' : money(value, `${currency}/MWh`));
  const tops = feeders.reduce((tops, feeder) => [...tops, tops.at(-1)! + rowsOf(feeder) * ROW], [TOP]);
  const height = tops.at(-1)! + (direct.length + 0.5) * ROW;
  const gridY = TOP + 35;
  return (
    <Card
      title="The plant"
      color={COLORS.link}
      about="Arrows show the flows. A price is what one more MWh of demand would cost there."
    >
      <Filters>
        <ChoiceFilter
          name="period"
          label="Period"
          usual="0"
          choices={titles.map((title, index) => [String(index), title] as const)}
        />
      </Filters>
      <svg
        className="one-line"
        viewBox={`0 0 ${X.end} ${height}`}
        role="group"
        aria-label={`One-line diagram at ${titles[period]}`}
      >
        <text x={X.bus} y={14} textAnchor="middle" className="name">
          Plant
        </text>
        <text x={X.bus} y={32} textAnchor="middle" className="name">
          {price(marginalPrice)}
        </text>
        {plan.schedule.grid && (
          <g>
            <Wire from={X.grid} to={X.bus} y={gridY} mw={-gridMw} />
            <path
              className="symbol"
              transform={`translate(${X.grid} ${gridY})`}
              d="M-13 -13h26v26h-26zl26 26M13 -13l-26 26"
            />
            <text x={X.grid + 22} y={gridY - 9} className="name">
              Grid
            </text>
            <text x={X.grid + 22} y={gridY + 19}>
              {flowText(gridMw, ['import', 'export'])}
            </text>
          </g>
        )}
        {feeders.map((feeder, index) => (
          <FeederRows key={index} feeder={feeder} top={tops[index]!} price={price} />
        ))}
        {direct.map((leaf, index) => (
          <LeafRow key={index} leaf={leaf} from={X.bus} y={tops.at(-1)! + (index + 0.5) * ROW} />
        ))}
        <line className="bar" x1={X.bus} x2={X.bus} y1={TOP - 8} y2={height} />
      </svg>
    </Card>
  );
}
