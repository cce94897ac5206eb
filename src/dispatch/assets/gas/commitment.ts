import { eachPeriod, type Horizon } from '../../parts/horizon.js';
import { Dimension, Expression, term, type Programme, type StateChain } from '../../parts/programme.js';
import type { GasPlant, ResolvedCommitment, ResolvedGasUnit } from './physics.js';

export interface UnitStates extends StateChain {
  /** For each of the unit's colder starts and each period: 1 at such a start. Undefined where there can be none. */
  cold: (number | undefined)[][];
  /** From the first up to the end. */
  rows: [number, number];
}

/** For each gas unit; undefined for one without commitment. */
export type CommitmentColumns = (UnitStates | undefined)[];

/** How many periods a unit must stay on before it can have ramped from `initialMw` to where it may stop. */
export function periodsToRampDown(unit: ResolvedGasUnit): number {
  const excessMw = (unit.initialMw ?? 0) - unit.stopLimitMw;
  const periods = excessMw > 1e-9 ? Math.max(1, Math.ceil((excessMw - 1e-9) / unit.rampDownMw)) : 0;
  return unit.out.includes(1) ? Math.min(periods, unit.out.indexOf(1)) : periods;
}

/** A start is cold unless a recent stop excuses it. */
function addColdStarts(programme: Programme, chain: StateChain, rule: ResolvedCommitment['colderStarts'][number]) {
  const { afterPeriods, firstFromPeriod } = rule;
  return chain.start.map((start, t) => {
    if (t < (chain.initiallyOn ? afterPeriods : firstFromPeriod)) return undefined;
    if (t < chain.minDownPeriods || afterPeriods <= chain.minDownPeriods) return start;
    const cold = programme.addColumn(0, 1, Dimension.share);
    const unexcused = term(start).add(cold, -1);
    for (let k = Math.max(0, t - afterPeriods + 1); k <= t - chain.minDownPeriods; k++)
      unexcused.add(chain.stop[k]!, -1);
    chain.minimumTimeRows.push(programme.addRow(t, -Infinity, unexcused, 0));
    return cold;
  });
}

/** The three-binary form with the minimum-time rows of Rajan and Takriti; starts and stops come out whole by themselves. */
function addStates(programme: Programme, plant: Horizon, unit: ResolvedGasUnit, rules: ResolvedCommitment) {
  const { initiallyOn } = unit;
  const { minUpPeriods, minDownPeriods } = rules;
  const heldOn = initiallyOn ? Math.max(rules.heldPeriods, periodsToRampDown(unit)) : 0;
  const heldOff = initiallyOn ? 0 : rules.heldPeriods;
  const on = eachPeriod(plant, (t) => programme.addColumn(t < heldOn ? 1 : 0, t < heldOff || unit.out[t] ? 0 : 1));
  const start = eachPeriod(plant, (t) => programme.addColumn(0, t === 0 && initiallyOn ? 0 : 1));
  const stop = eachPeriod(plant, (t) => programme.addColumn(0, t === 0 && !initiallyOn ? 0 : 1));
  const chain: StateChain = { on, start, stop, initiallyOn, minUpPeriods, minDownPeriods, minimumTimeRows: [] };
  programme.states.push(chain);

  const firstRow = programme.rowCount;
  let lastOutage = -1;
  for (let t = 0; t < plant.periods; t++) {
    const change = term(on[t]!).add(start[t]!, -1).add(stop[t]!);
    if (t > 0) change.add(on[t - 1]!, -1);
    else change.constant = -Number(initiallyOn);
    programme.addRow(t, 0, change, 0);

    if (unit.out[t]) lastOutage = t;
    const recentStarts = term(on[t]!, -1).add(start[t]!);
    for (let k = Math.max(lastOutage + 1, t - minUpPeriods + 1); k < t; k++) recentStarts.add(start[k]!);
    chain.minimumTimeRows.push(programme.addRow(t, -Infinity, recentStarts, 0));

    const recentStops = term(on[t]!);
    for (let k = Math.max(0, t - minDownPeriods + 1); k <= t; k++) recentStops.add(stop[k]!);
    chain.minimumTimeRows.push(programme.addRow(t, -Infinity, recentStops, 1));
  }
  const cold = rules.colderStarts.map((rule) => addColdStarts(programme, chain, rule));
  const rows: UnitStates['rows'] = [firstRow, programme.rowCount];
  return Object.assign(chain, { cold, rows });
}

/** What a start in period `t` costs. */
export function startCosts(
  { startupCost, colderStarts }: ResolvedCommitment,
  states: UnitStates,
  t: number,
): Expression {
  const costs = new Map([[states.start[t]!, startupCost]]);
  states.cold.forEach(({ [t]: column }, k) => {
    if (column !== undefined) costs.set(column, (costs.get(column) ?? 0) + colderStarts[k]!.extraCost);
  });
  return [...costs].reduce((sum, [column, cost]) => sum.add(column, cost), new Expression());
}

/** Adds states and their rules, but no cost: several copies of a plant may share them, and each pays for them. */
export function addCommitment(programme: Programme, plant: Horizon & GasPlant): CommitmentColumns {
  return plant.gasUnits.map((unit) => unit.commitment && addStates(programme, plant, unit, unit.commitment));
}
