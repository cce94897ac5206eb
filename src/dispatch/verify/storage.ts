import type { CaseStorageUnit } from '../assets/storage/fields.js';
import { GRID_KEY } from '../assets/grid/fields.js';
import { figure, outageFlags, TOLERANCE, valueAt, type Inspection } from './inspection.js';
import { checkHeadroom } from './reserve.js';

/**
 * How fast the whole plant lets a unit return would take a solver to say. What can be seen without one is a slow return:
 * the grid could have taken more of it in one period, and made up for that in the period in which the unit is back.
 */
function checkReturn(unit: CaseStorageUnit, pathMwh: number[], out: boolean[], inspection: Inspection): void {
  const { caseFile, schedule, hours, requiredReserveMw } = inspection;
  const { grid } = caseFile;
  if (!grid || !inspection.isPlan || (unit.site ?? unit.hvdcLink) !== undefined) return;
  const side = unit.initialSoc > unit.maxSoc ? 1 : -1;
  const toleranceMwh = TOLERANCE + 1e-7 * unit.capacityMwh;
  const boundMwh = (side > 0 ? unit.maxSoc : unit.minSoc) * unit.capacityMwh;
  const isBack = (mwh: number) => side * (mwh - boundMwh) <= toleranceMwh;
  const mwhPerMw = side > 0 ? hours / unit.dischargeEfficiency : hours * unit.chargeEfficiency;
  const gridCanTake = (t: number, sign: number) => {
    const roomMw =
      valueAt(sign > 0 ? grid.exportLimitMw : grid.importLimitMw, t) + sign * schedule[GRID_KEY]!.powerMw![t]!;
    return roomMw * mwhPerMw > toleranceMwh;
  };
  const back = pathMwh.findIndex(isBack);
  if (back >= 0 && !gridCanTake(back, -side)) return;
  const { chargeMw, dischargeMw } = schedule[unit.key]!;
  const [powerMw, limitMw] = side > 0 ? [dischargeMw!, unit.maxDischargeMw] : [chargeMw!, unit.maxChargeMw];
  // A faster way down could use up cycles, or energy that cannot be kept back later.
  if (side > 0 && (unit.maxCyclesPerDay !== undefined || (back >= 0 && powerMw[back]! <= TOLERANCE))) return;
  const spareMw = (t: number) => limitMw * valueAt(unit.availability ?? 1, t) - powerMw[t]!;
  if (requiredReserveMw.slice(0, back < 0 ? undefined : back + 1).some((mw) => mw > 0)) return;
  const slow = pathMwh
    .slice(0, back < 0 ? undefined : back)
    .findIndex((_, t) => !out[t] && spareMw(t) * mwhPerMw > toleranceMwh && gridCanTake(t, side));
  if (slow < 0) return;
  const fault = `returns to its bounds at ${figure(powerMw[slow]!)} MW, though the grid allows more,`;
  inspection.breach('socBounds', unit.key, slow, fault);
}

function checkCycles(unit: CaseStorageUnit, inspection: Inspection): void {
  const { key, capacityMwh, maxCyclesPerDay, cyclesToday = 0 } = unit;
  if (maxCyclesPerDay === undefined) return;
  const what = "the day's discharge from the store in MWh";
  let dayMwh = Math.min(cyclesToday, maxCyclesPerDay) * capacityMwh;
  inspection.schedule[key]!.dischargeMw!.forEach((mw, t) => {
    dayMwh += (mw / unit.dischargeEfficiency) * inspection.hours;
    if (inspection.dateOf(t + 1) === inspection.dateOf(t) && t + 1 < inspection.caseFile.periods) return;
    inspection.limitsOf(key)('dailyCycles', t, what, dayMwh, -Infinity, maxCyclesPerDay * capacityMwh);
    dayMwh = 0;
  });
}

/** Eq. 9 and 14. The stored energy is recomputed from the powers; the stated SOC is only compared with it. */
export function checkStorageUnit(unit: CaseStorageUnit, inspection: Inspection): void {
  const { key, capacityMwh, selfDischargePerHour = 0, targetSoc, shortfallPrice = 0, finalEnergyValue } = unit;
  const { hours, isPlan } = inspection;
  const { chargeMw, dischargeMw, soc } = inspection.schedule[key]!;
  const within = inspection.limitsOf(key);
  const floorMwh = unit.minSoc * capacityMwh;
  let energyMwh = unit.initialSoc * capacityMwh;
  const ceilingMwh = unit.maxSoc * capacityMwh;
  // Outside its bounds a unit may never be driven further out.
  const startsBelow = unit.initialSoc < unit.minSoc;

  const outs = outageFlags(inspection.caseFile, unit.outages);
  const pathMwh = outs.map((out, t) => {
    const [inMw, outMw] = [chargeMw![t]!, dischargeMw![t]!];
    const available = out ? 0 : valueAt(unit.availability ?? 1, t);
    const [maxInMw, maxOutMw] = [available * unit.maxChargeMw, available * unit.maxDischargeMw];
    within(out ? 'outage' : 'storagePower', t, 'the charge in MW', inMw, 0, maxInMw);
    within(out ? 'outage' : 'storagePower', t, 'the discharge in MW', outMw, 0, maxOutMw);
    if (Math.min(inMw, outMw) > TOLERANCE) inspection.breach('storageDirection', key, t, 'charges and discharges');

    const sold = checkHeadroom(inspection, key, t, maxOutMw - outMw + inMw, maxInMw - inMw + outMw);
    const [keptMwh, keptRoomMwh] = [sold.upMwh / unit.dischargeEfficiency, sold.downMwh * unit.chargeEfficiency];
    const checkSustained = () => {
      within(
        'reserveEnergy',
        t,
        'the energy for its sold reserve, in MWh,',
        keptMwh,
        -Infinity,
        Math.max(0, energyMwh - floorMwh),
      );
      within(
        'reserveEnergy',
        t,
        'the room for its sold reserve, in MWh,',
        keptRoomMwh,
        -Infinity,
        Math.max(0, ceilingMwh - energyMwh),
      );
    };
    checkSustained();

    const restingMwh = energyMwh * (1 - selfDischargePerHour) ** hours - valueAt(unit.drawMw, t) * hours;
    if (!out && energyMwh >= floorMwh - TOLERANCE - 1e-7 * capacityMwh) {
      const spareMw = (restingMwh - floorMwh - keptMwh) / hours;
      const sustainableMw = spareMw > 0 ? spareMw * unit.dischargeEfficiency : spareMw / unit.chargeEfficiency;
      inspection.reserveMw[t]! += Math.max(0, Math.min(maxOutMw - sold.upMw, sustainableMw) - outMw + inMw);
    }

    energyMwh = restingMwh + (unit.chargeEfficiency * inMw - outMw / unit.dischargeEfficiency) * hours;
    const lowMwh = startsBelow ? Math.min(floorMwh, Math.max(0, restingMwh)) : floorMwh;
    // What really happened may have emptied the store, and left its draw unserved.
    const lowestMwh = isPlan || lowMwh > 0 ? lowMwh : -valueAt(unit.drawMw, t) * hours;
    within('socBounds', t, 'the stored energy in MWh', energyMwh, lowestMwh, Math.max(ceilingMwh, restingMwh));
    if (!isPlan) energyMwh = Math.max(0, energyMwh);
    checkSustained();
    within('socAccount', t, 'the energy that its SOC states, in MWh,', soc![t]! * capacityMwh, energyMwh, energyMwh);

    inspection.supplyMw[t]! += outMw - inMw;
    inspection.book(key, 'storage', (unit.chargeCost * inMw + unit.dischargeCost * outMw) * hours);
    const shortMwh = valueAt(targetSoc, t) * capacityMwh - energyMwh;
    if (targetSoc !== undefined && shortMwh > 0)
      inspection.book(key, 'targetShortfall', shortfallPrice * shortMwh * hours);
    return energyMwh;
  });
  if (finalEnergyValue) {
    inspection.book(key, 'finalEnergyCredit', finalEnergyValue * (unit.initialSoc * capacityMwh - energyMwh));
  }
  checkCycles(unit, inspection);
  if (unit.initialSoc < unit.minSoc || unit.initialSoc > unit.maxSoc) checkReturn(unit, pathMwh, outs, inspection);

  const finalSoc = unit.finalSoc ?? Math.min(unit.maxSoc, unit.initialSoc);
  if (finalSoc > unit.minSoc) {
    within('finalSoc', soc!.length - 1, 'the final energy in MWh', energyMwh, finalSoc * capacityMwh, Infinity);
  }
}
