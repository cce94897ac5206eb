import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { readColumns, type ModelContext } from '../../parts/model-context.js';
import { term, type Expression, type StateChain } from '../../parts/programme.js';
import { addCommitment, type CommitmentColumns } from './commitment.js';
import { outputRange, type GasPlant, type GasSetpoints, type ResolvedGasUnit } from './physics.js';

export interface GasColumns {
  /** May be given, to share the states with other copies of the plant. */
  commitment: CommitmentColumns;
  gasMw: number[][];
}

/** Output plus reserve: both must be within reach. */
type Offered = (period: number) => Expression;

function addRunningLimits(context: ModelContext, unit: ResolvedGasUnit, power: number[], offered: Offered): void {
  const { programme, plant } = context;
  const rangeMw = unit.maxMw - unit.minMw;
  for (let t = 0; t < plant.periods; t++) {
    const holdsReserve = plant.reserveMw[t]! > 0;
    if (holdsReserve) programme.addRow(t, -Infinity, offered(t), outputRange(unit, t).reachableMw);
    if (t === 0 || unit.out[t] || unit.out[t - 1] || Math.min(unit.rampUpMw, unit.rampDownMw) >= rangeMw) continue;
    programme.addRow(t, -unit.rampDownMw, term(power[t]!).add(power[t - 1]!, -1), unit.rampUpMw);
    if (holdsReserve) programme.addRow(t, -Infinity, offered(t).add(power[t - 1]!, -1), unit.rampUpMw);
  }
}

function addCommittedLimits(
  { programme, plant }: ModelContext,
  unit: ResolvedGasUnit,
  power: number[],
  offered: Offered,
  { on, start, stop }: StateChain,
): void {
  const { minMw, maxMw, rampUpMw, rampDownMw, startLimitMw, stopLimitMw } = unit;
  const atMostZero = (t: number, expression: Expression) => programme.addRow(t, -Infinity, expression, 0);
  for (let t = 0; t < plant.periods; t++) {
    if (unit.out[t]) continue;
    const { lowestMw, reachableMw } = outputRange(unit, t);
    atMostZero(t, term(on[t]!, lowestMw).add(power[t]!, -1));
    const beyondStartMw = Math.max(0, reachableMw - startLimitMw);
    atMostZero(t, offered(t).add(on[t]!, -reachableMw).add(start[t]!, beyondStartMw));
    if (t === 0 || unit.out[t - 1]) continue;

    // Eq. 12. Each row is tight for all four pairs of states, which keeps the relaxation close.
    if (rampUpMw < maxMw - minMw) {
      const rise = offered(t)
        .add(power[t - 1]!, -1)
        .add(on[t]!, -rampUpMw);
      atMostZero(t, rise.add(start[t]!, rampUpMw - startLimitMw).add(stop[t]!, minMw));
    }
    if (rampDownMw < maxMw - minMw) {
      const fall = term(power[t - 1]!)
        .add(power[t]!, -1)
        .add(on[t]!, -rampDownMw);
      atMostZero(t, fall.add(start[t]!, rampDownMw + minMw).add(stop[t]!, -stopLimitMw));
    }
    if (stopLimitMw < maxMw) {
      atMostZero(
        t,
        term(power[t - 1]!)
          .add(on[t - 1]!, -maxMw)
          .add(stop[t]!, maxMw - stopLimitMw),
      );
    }
  }
}

/** Eq. 7, 11 and 12. The valve-point term is left out: it is never negative, so every bound stays valid. */
function addGasUnit(context: ModelContext, unit: ResolvedGasUnit, states: StateChain | undefined): number[] {
  const { programme, plant, cost } = context;
  const hours = plant.stepHours;
  const reserve: (number | undefined)[] = [];
  const power = eachPeriod(plant, (t) => {
    const { lowestMw, reachableMw } = outputRange(unit, t);
    const column = programme.addColumn(states ? 0 : lowestMw, Math.min(reachableMw, unit.ceilingMw[t]!));
    if (unit.out[t]) return column;
    context.supplyMw[t]!.add(column);
    cost.add(column, unit.linearCost[t]! * hours);
    if (unit.quadraticCost > 0) cost.add(programme.addSquare(column, states?.on[t]), unit.quadraticCost * hours);
    if (states) cost.add(states.on[t]!, unit.noLoadCost * hours).add(states.start[t]!, unit.commitment!.startupCost);
    else cost.constant += unit.noLoadCost * hours;
    if (plant.reserveMw[t]! > 0) context.reserveMw[t]!.add((reserve[t] = programme.addColumn(0, unit.maxMw)));
    return column;
  });
  const offered: Offered = (t) => (reserve[t] === undefined ? term(power[t]!) : term(power[t]!).add(reserve[t]));
  if (states) addCommittedLimits(context, unit, power, offered, states);
  else addRunningLimits(context, unit, power, offered);
  return power;
}

export const gasModel: Model<GasPlant, GasColumns, GasSetpoints, Partial<GasColumns>> = {
  add(context, { commitment = addCommitment(context.programme, context.plant) }) {
    return {
      commitment,
      gasMw: context.plant.gasUnits.map((unit, index) => addGasUnit(context, unit, commitment[index])),
    };
  },
  read({ plant, commitment, gasMw }, values) {
    const gasOn = plant.gasUnits.map(({ out }, index) => {
      const states = commitment[index];
      return states ? Uint8Array.from(readColumns(states.on, values), Math.round) : out.map((isOut) => 1 - isOut);
    });
    return {
      gasOn,
      gasMw: gasMw.map((columns, index) => readColumns(columns, values).map((mw, t) => mw * gasOn[index]![t]!)),
    };
  },
};
