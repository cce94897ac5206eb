import { GRID_KEY } from '../case/grid.js';
import type { ResolvedCase } from './resolved.js';

/** One asset's plan, with one value a period. Which fields it has depends on the asset's kind. */
export interface AssetSchedule {
  /** Grid (import positive), gas unit, wind farm and PV plant (before link losses). */
  powerMw?: number[];
  /** Gas unit. */
  on?: boolean[];
  chargeMw?: number[];
  dischargeMw?: number[];
  /** Storage unit, at the end of each period. */
  soc?: number[];
  interruptedMw?: number[];
}

/** By asset key, with `grid` for the connection. Loads and links decide nothing and have no entry. */
export type Schedule = Record<string, AssetSchedule>;

/** A solver's decisions, indexed [asset][period] in the order of the resolved case. */
export interface Setpoints {
  gridMw: Float64Array;
  gasMw: Float64Array[];
  gasOn: Uint8Array[];
  renewableMw: Float64Array[];
  /** Discharge less charge. */
  storageMw: Float64Array[];
  interruptedMw: Float64Array[];
}

// Adding 0 turns −0 into 0, which JSON would do anyway; a replay must compare equal before and after storing.
const plain = (values: Float64Array) => Array.from(values, (value) => value + 0);

export function toSchedule(plant: ResolvedCase, setpoints: Setpoints): Schedule {
  const schedule: Schedule = {};
  if (plant.grid.connected) schedule[GRID_KEY] = { powerMw: plain(setpoints.gridMw) };
  plant.gasUnits.forEach(({ key }, index) => {
    schedule[key] = { powerMw: plain(setpoints.gasMw[index]!), on: Array.from(setpoints.gasOn[index]!, Boolean) };
  });
  plant.renewables.forEach(({ key }, index) => (schedule[key] = { powerMw: plain(setpoints.renewableMw[index]!) }));
  plant.storageUnits.forEach((unit, index) => {
    const chargeMw = Array.from(setpoints.storageMw[index]!, (mw) => Math.max(0, -mw));
    const dischargeMw = Array.from(setpoints.storageMw[index]!, (mw) => Math.max(0, mw));
    let energyMwh = unit.initialMwh;
    const soc = chargeMw.map((mw, t) => {
      energyMwh += (mw * unit.chargeEfficiency - dischargeMw[t]! / unit.dischargeEfficiency) * plant.stepHours;
      // Rounding must not leave a state that the next day's case would refuse; the verifier recomputes it.
      return Math.min(1, Math.max(0, energyMwh / unit.capacityMwh));
    });
    schedule[unit.key] = { chargeMw, dischargeMw, soc };
  });
  plant.interruptibleLoads.forEach(({ key }, index) => {
    schedule[key] = { interruptedMw: plain(setpoints.interruptedMw[index]!) };
  });
  return schedule;
}
