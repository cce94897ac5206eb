import type { CaseShiftableLoad } from '../assets/shiftable/fields.js';
import { valueAt, type Inspection } from './inspection.js';

/** B(t − delay) ≤ X(t) ≤ B(t + advance), in the energies of the demand and of the schedule up to each period's end. */
export function checkShiftableLoad(load: CaseShiftableLoad, inspection: Inspection): void {
  const { key, maxDelayHours = 0, maxAdvanceHours = 0, compensation = 0, owedMwh = 0 } = load;
  const { deadlines = [{ withinHours: maxDelayHours, mwh: Math.max(0, owedMwh) }] } = load;
  const { hours } = inspection;
  const within = inspection.limitsOf(key);
  const powerMw = inspection.schedule[key]!.powerMw!;
  const last = powerMw.length - 1;
  const periodsIn = (spanHours: number) => Math.floor(spanHours / hours + 1e-9);
  let sumMwh = owedMwh;
  const demandedMwh = powerMw.map((_, t) => (sumMwh += valueAt(load.demandMw, t) * hours));
  const demandedBy = (t: number) => (t < 0 ? owedMwh : demandedMwh[Math.min(t, last)]!);

  let [takenMwh, slowestMwh, fastestMwh] = [0, 0, 0];
  powerMw.forEach((mw, t) => {
    const demandMw = valueAt(load.demandMw, t);
    const [minMw, maxMw] = [Math.min(demandMw, valueAt(load.minMw, t)), Math.max(demandMw, valueAt(load.maxMw, t))];
    within('shiftPower', t, 'the power in MW', mw, minMw, maxMw);
    inspection.supplyMw[t]! -= mw;
    inspection.book(key, 'shifting', compensation * Math.max(0, demandMw - mw) * hours);

    takenMwh += mw * hours;
    slowestMwh += minMw * hours;
    fastestMwh += maxMw * hours;
    // Without sight of the demand to come no play can promise these, so a settlement reports where it missed them.
    if (!inspection.isPlan) return;
    const waitingMwh = deadlines.reduce((sum, due) => sum + (periodsIn(due.withinHours) > t + 1 ? due.mwh : 0), 0);
    const dueMwh = t === last ? demandedBy(t) : demandedBy(t - periodsIn(maxDelayHours)) - waitingMwh;
    const allowedMwh = Math.max(slowestMwh, demandedBy(t + periodsIn(maxAdvanceHours)));
    within('shiftWindow', t, 'the energy taken so far in MWh', takenMwh, Math.min(fastestMwh, dueMwh), allowedMwh);
  });
}
