import type { Model } from '../../parts/behaviour.js';
import { readColumns, type ModelContext } from '../../parts/model-context.js';
import { term, type Expression, type StateChain } from '../../parts/programme.js';
import { addCommitment, startCosts, type CommitmentColumns, type UnitStates } from './commitment.js';
import { outputRange, type GasPlant, type GasSetpoints, type ResolvedGasUnit } from './physics.js';
import type { UnitColumns } from './runs.js';
import { GasPlanner } from './self-planner.js';

export interface GasColumns {
  /** May be given, to share the states with other copies of the plant. */
  commitment: CommitmentColumns;
  gasMw: number[][];
  /** What each holds for the loads' upward reserve, in the periods that ask for any. */
  gasReserve: (number | undefined)[][];
}

/** Output plus reserve: both must be within reach. */
const offered = ({ power, reserve }: UnitColumns, t: number) =>
  reserve[t] === undefined ? term(power[t]!) : term(power[t]!).add(reserve[t]);

/** The output up to the first kink, and then that above each. */
function pieces({ power, above }: UnitColumns, t: number): Expression[] {
  const first = above.reduce((rest, columns) => rest.add(columns[t]!, -1), term(power[t]!));
  return [first, ...above.map((columns) => term(columns[t]!))];
}

function addRunningLimits(context: ModelContext, unit: ResolvedGasUnit, own: UnitColumns): void {
  const { programme, plant } = context;
  const { power } = own;
  const rangeMw = unit.maxMw - unit.minMw;
  for (let t = 0; t < plant.periods; t++) {
    if (unit.kinks[0] && !unit.out[t]) programme.addRow(t, -Infinity, pieces(own, t)[0]!, unit.kinks[0].mw);
    const holdsReserve = plant.reserveMw[t]! > 0;
    if (holdsReserve) programme.addRow(t, -Infinity, offered(own, t), outputRange(unit, t).reachableMw);
    if (t === 0 || unit.out[t] || unit.out[t - 1] || Math.min(unit.rampUpMw, unit.rampDownMw) >= rangeMw) continue;
    programme.addRow(t, -unit.rampDownMw, term(power[t]!).add(power[t - 1]!, -1), unit.rampUpMw);
    if (holdsReserve) programme.addRow(t, -Infinity, offered(own, t).add(power[t - 1]!, -1), unit.rampUpMw);
  }
}

/**
 * The most that the part of the output between two levels can be in a period: its width while on, less what a recent start
 * or a near stop rules out. The minimum up time leaves room for only one of those that are counted (Knueven et al. 2020).
 */
function roomBetween(unit: ResolvedGasUnit, states: StateChain, t: number, [fromMw, toMw]: number[], stops: boolean) {
  const room = term(states.on[t]!, toMw! - fromMw!);
  let periodsLeft = states.minUpPeriods;
  const sides = [
    { events: states.start, at: t, step: -1, limitMw: unit.startLimitMw, rampMw: unit.rampUpMw },
    { events: states.stop, at: t + 1, step: 1, limitMw: stops ? unit.stopLimitMw : Infinity, rampMw: unit.rampDownMw },
  ];
  const isOpen = ({ at, limitMw }: (typeof sides)[number]) => unit.out[at] === 0 && limitMw < toMw!;
  // Where only one fits, the stop: the start then has a row of its own.
  if (periodsLeft === 1) sides.reverse();
  while (periodsLeft > 0 && sides.some(isOpen)) {
    for (const side of sides) {
      if (!isOpen(side) || periodsLeft-- <= 0) continue;
      room.add(side.events[side.at]!, Math.max(fromMw!, side.limitMw) - toMw!);
      side.at += side.step;
      side.limitMw += side.rampMw;
    }
  }
  return room;
}

function addCommittedLimits(context: ModelContext, unit: ResolvedGasUnit, own: UnitColumns, states: StateChain): void {
  const { programme, plant } = context;
  const { minMw, maxMw, rampUpMw, rampDownMw, startLimitMw, stopLimitMw } = unit;
  const { power, reserve, above } = own;
  const { on, start, stop } = states;
  const atMostZero = (t: number, expression: Expression) => programme.addRow(t, -Infinity, expression, 0);
  const levelsMw = [0, ...unit.kinks.map(({ mw }) => mw), maxMw];
  for (let t = 0; t < plant.periods; t++) {
    if (unit.out[t]) continue;
    const { lowestMw, reachableMw } = outputRange(unit, t);
    atMostZero(t, term(on[t]!, lowestMw).add(power[t]!, -1));
    const hasStop = unit.out[t + 1] === 0 && stopLimitMw < maxMw;
    const isStartApart = states.minUpPeriods === 1 && startLimitMw < maxMw;
    if (reserve[t] !== undefined || reachableMw < maxMw || (hasStop && isStartApart)) {
      atMostZero(t, offered(own, t).addExpression(roomBetween(unit, states, t, [0, reachableMw], false), -1));
    }
    if (hasStop || above.length > 0 || (reserve[t] === undefined && reachableMw === maxMw)) {
      pieces(own, t).forEach((piece, k) => {
        const room = roomBetween(unit, states, t, levelsMw.slice(k, k + 2), true);
        atMostZero(t, piece.addExpression(room, -1));
      });
    }
    if (t === 0 || unit.out[t - 1]) continue;

    // Eq. 12. Each row is tight for all four pairs of states, which keeps the relaxation close.
    if (rampUpMw < maxMw - minMw) {
      const rise = offered(own, t)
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
  }
}

/** Eq. 7, 11 and 12. The valve-point term is left out: it is never negative, so every bound stays valid. */
function addGasUnit(context: ModelContext, unit: ResolvedGasUnit, states: UnitStates | undefined): UnitColumns {
  const { programme, plant, cost } = context;
  const { kinks, commitment } = unit;
  const hours = plant.stepHours;
  const own: UnitColumns = { power: [], reserve: [], square: [], above: kinks.map(() => []) };
  for (let t = 0; t < plant.periods; t++) {
    const { lowestMw, reachableMw } = outputRange(unit, t);
    const column = (own.power[t] = programme.addColumn(
      states ? 0 : lowestMw,
      Math.min(reachableMw, unit.ceilingMw[t]!),
    ));
    if (unit.out[t]) continue;
    context.supplyMw[t]!.add(column);
    cost.add(column, unit.linearCost[t]! * hours);
    if (unit.quadraticCost > 0)
      cost.add((own.square[t] = programme.addSquare(column, states?.on[t])), unit.quadraticCost * hours);
    let extraCost = 0;
    kinks.forEach((kink, k) => {
      const piece = (own.above[k]![t] = programme.addColumn(0, (kinks[k + 1]?.mw ?? unit.maxMw) - kink.mw));
      cost.add(piece, (extraCost += kink.extraCost) * hours);
    });
    if (states) cost.add(states.on[t]!, unit.noLoadCost * hours).addExpression(startCosts(commitment!, states, t));
    else cost.constant += unit.noLoadCost * hours;
    if (plant.reserveMw[t]! > 0) context.reserveMw[t]!.add((own.reserve[t] = programme.addColumn(0, unit.maxMw)));
  }
  const firstRow = programme.rowCount;
  if (states) addCommittedLimits(context, unit, own, states);
  else addRunningLimits(context, unit, own);
  programme.planners.push(new GasPlanner(unit, own, states, [[firstRow, programme.rowCount], states?.rows ?? [0, 0]]));
  return own;
}

export const gasModel: Model<GasPlant, GasColumns, GasSetpoints, Partial<GasColumns>> = {
  add(context, { commitment = addCommitment(context.programme, context.plant) }) {
    const units = context.plant.gasUnits.map((unit, index) =>
      addGasUnit(context.at(unit.key), unit, commitment[index]),
    );
    return { commitment, gasMw: units.map(({ power }) => power), gasReserve: units.map(({ reserve }) => reserve) };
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
