import { eachPeriod, type Horizon } from '../../parts/horizon.js';
import { term, type Programme, type StateChain } from '../../parts/programme.js';
import type { GasPlant, ResolvedCommitment, ResolvedGasUnit } from './physics.js';

/** For each gas unit; undefined for one without commitment. */
export type CommitmentColumns = (StateChain | undefined)[];

/** How many periods a unit must stay on before it can have ramped from `initialMw` to where it may stop. */
export function periodsToRampDown(unit: ResolvedGasUnit): number {
  const excessMw = (unit.initialMw ?? 0) - unit.stopLimitMw;
  const periods = excessMw > 1e-9 ? Math.max(1, Math.ceil((excessMw - 1e-9) / unit.rampDownMw)) : 0;
  return unit.out.includes(1) ? Math.min(periods, unit.out.indexOf(1)) : periods;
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
  return chain;
}

/** Adds states and their rules, but no cost: several copies of a plant may share them, and each pays for them. */
export function addCommitment(programme: Programme, plant: Horizon & GasPlant): CommitmentColumns {
  return plant.gasUnits.map((unit) => unit.commitment && addStates(programme, plant, unit, unit.commitment));
}
