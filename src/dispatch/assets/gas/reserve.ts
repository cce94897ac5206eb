import { columnOr0, constant, roomTo, type Headroom, type Provider } from '../../parts/headroom.js';
import { Expression, term } from '../../parts/programme.js';
import type { GasColumns } from './model.js';
import type { GasPlant, GasSetpoints, ResolvedGasUnit } from './physics.js';

/** `spareMw` is what it holds for the loads' upward reserve. */
type Running = (period: number) => Record<'on' | 'powerMw' | 'spareMw', Expression>;

/** Ramps do not count: naming a unit as a provider says that it is fast enough. */
function providerOf({ key, out, minMw, maxMw }: ResolvedGasUnit, running: Running): Provider {
  return {
    key,
    room(side, t) {
      if (out[t]) return undefined;
      const { on, powerMw, spareMw } = running(t);
      const mw = roomTo(new Expression().addExpression(on, side > 0 ? maxMw : minMw), powerMw, side);
      return { mw: side > 0 ? mw.addExpression(spareMw, -1) : mw, atMostMw: maxMw - minMw };
    },
  };
}

export const gasHeadroom: Headroom<GasPlant, GasColumns, GasSetpoints> = {
  inModel: ({ plant }, { commitment, gasMw, gasReserve }) => ({
    providers: plant.gasUnits.map((unit, k) =>
      providerOf(unit, (t) => ({
        on: commitment[k] ? term(commitment[k].on[t]!) : constant(1),
        powerMw: term(gasMw[k]![t]!),
        spareMw: columnOr0(gasReserve[k]![t]),
      })),
    ),
  }),
  inSchedule: ({ gasUnits }, { gasOn, gasMw }) => ({
    providers: gasUnits.map((unit, k) =>
      providerOf(unit, (t) => ({
        on: constant(gasOn[k]![t]!),
        powerMw: constant(gasMw[k]![t]!),
        spareMw: constant(0),
      })),
    ),
  }),
  inPlay: ({ actual }, soldOf) =>
    actual.gasUnits.flatMap(({ key, minMw, maxMw }) => {
      const sold = soldOf([key]);
      return sold ? [[key, (t) => [minMw + sold[t]!.downMw, maxMw - sold[t]!.upMw]]] : [];
    }),
};
