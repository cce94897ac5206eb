import { allAssets, type Flow, type Kind, type Quantity } from '../assets/kinds.js';
import { COLORS } from '../charts/colors.js';
import type { Trace } from '../charts/plot.js';
import { sum } from '../text/numbers.js';
import type { Plan } from './result-query.js';

/** Below this a flow is the solver's rounding. */
export const NOISE_MW = 1e-6;

const SHAPES = { supply: 'bar', draw: 'bar', demand: 'step', unused: 'hatched' } as const;
const SUPPLY_SIGNS = { supply: 1, draw: -1, demand: -1, unused: 0 };

/** A flow as it is drawn: what is taken from the plant lies below the axis. */
export function flowTraces(kind: Kind, flow: Flow, valuesMw: readonly number[], name = flow.label): Trace[] {
  const values = flow.role === 'draw' ? valuesMw.map((mw) => -mw) : valuesMw;
  const trace = { name, color: flow.color ? COLORS[flow.color] : kind.color, shape: SHAPES[flow.role], values };
  if (!flow.reversed) return [trace];
  const { label, color } = flow.reversed;
  return [
    { ...trace, name: flow.label, values: values.map((mw) => Math.max(mw, 0)) },
    { ...trace, name: label, color: COLORS[color], values: values.map((mw) => Math.min(mw, 0)) },
  ];
}

/** What an asset gives less what it takes. */
export const suppliedMw = (kind: Kind, asset: Record<string, unknown>, period: number) =>
  sum(
    kind.quantities.map(({ name, flow }) => (flow ? SUPPLY_SIGNS[flow.role] * (asset[name] as number[])[period]! : 0)),
  );

/** What each asset gives to the plant, takes from it and leaves unused, and how that is drawn, by the asset's key. */
export function flowsByAsset({ schedule, stepMinutes }: Plan) {
  const energyMwh = (parts: number[]) => (parts.length > 0 ? (sum(parts) * stepMinutes) / 60 : undefined);
  return new Map(
    allAssets(schedule).map(({ kind, key, asset }) => {
      const valuesOf = ({ name }: Quantity) => asset[name] as number[];
      const ownChart = kind.quantities.filter(({ drawnAs }) => drawnAs);
      const traces = (ownChart.length > 0 ? ownChart : kind.quantities).flatMap((quantity): Trace[] => {
        const { flow, label, drawnAs: shape } = quantity;
        if (flow && !shape) return flowTraces(kind, flow, valuesOf(quantity), label);
        const color = shape === 'step' ? COLORS.load : kind.color;
        return shape ? [{ name: label, color, shape, values: valuesOf(quantity) }] : [];
      });
      const inDirection = (direction: number) =>
        kind.quantities.flatMap((quantity) => {
          const sign = quantity.flow ? direction * SUPPLY_SIGNS[quantity.flow.role] : 0;
          const parts = sign === 0 ? [] : valuesOf(quantity).map((mw) => Math.max(sign * mw, 0));
          return sign > 0 || quantity.flow?.reversed || parts.some((mw) => mw > NOISE_MW) ? parts : [];
        });
      const unused = kind.quantities.filter(({ flow }) => flow?.role === 'unused').flatMap(valuesOf);
      const [suppliedMwh, drawnMwh, curtailedMwh] = [inDirection(1), inDirection(-1), unused].map(energyMwh);
      return [key, { traces, suppliedMwh, drawnMwh, curtailedMwh }];
    }),
  );
}
