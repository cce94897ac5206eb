import type { CaseStorageUnit } from '../case/case-file.js';
import { outageFlags, TOLERANCE, type Inspection } from './inspection.js';

/** Eq. 9 and 14. The stored energy is recomputed from the powers; the stated SOC is only compared with it. */
export function checkStorageUnit(unit: CaseStorageUnit, inspection: Inspection): void {
  const { key, capacityMwh } = unit;
  const { hours } = inspection;
  const { chargeMw, dischargeMw, soc } = inspection.schedule[key]!;
  const within = inspection.limitsOf(key);
  const floorMwh = unit.minSoc * capacityMwh;
  let energyMwh = unit.initialSoc * capacityMwh;
  // What full power in either direction would have reached, which is the bound for a unit that starts outside them.
  let fullChargeMwh = energyMwh;
  let fullDischargeMwh = energyMwh;

  outageFlags(inspection.caseFile, unit.outages).forEach((out, t) => {
    const [inMw, outMw] = [chargeMw![t]!, dischargeMw![t]!];
    const [maxInMw, maxOutMw] = out ? [0, 0] : [unit.maxChargeMw, unit.maxDischargeMw];
    within(out ? 'outage' : 'storagePower', t, 'the charge in MW', inMw, 0, maxInMw);
    within(out ? 'outage' : 'storagePower', t, 'the discharge in MW', outMw, 0, maxOutMw);
    if (Math.min(inMw, outMw) > TOLERANCE) inspection.breach('storageDirection', key, t, 'charges and discharges');

    if (!out && fullChargeMwh >= floorMwh - 1e-9 * capacityMwh) {
      const sustainableMw = ((energyMwh - floorMwh) * unit.dischargeEfficiency) / hours;
      inspection.reserveMw[t]! += Math.max(0, Math.min(maxOutMw, sustainableMw) - outMw + inMw);
    }

    energyMwh += (unit.chargeEfficiency * inMw - outMw / unit.dischargeEfficiency) * hours;
    fullChargeMwh += unit.chargeEfficiency * maxInMw * hours;
    fullDischargeMwh -= (maxOutMw / unit.dischargeEfficiency) * hours;
    const highestMwh = Math.max(unit.maxSoc * capacityMwh, fullDischargeMwh);
    within('socBounds', t, 'the stored energy in MWh', energyMwh, Math.min(floorMwh, fullChargeMwh), highestMwh);
    within('socAccount', t, 'the energy that its SOC states, in MWh,', soc![t]! * capacityMwh, energyMwh, energyMwh);

    inspection.supplyMw[t]! += outMw - inMw;
    inspection.book(key, 'storage', (unit.chargeCost * inMw + unit.dischargeCost * outMw) * hours);
  });

  const finalSoc = unit.finalSoc ?? Math.min(unit.maxSoc, unit.initialSoc);
  if (finalSoc > unit.minSoc) {
    within('finalSoc', soc!.length - 1, 'the final energy in MWh', energyMwh, finalSoc * capacityMwh, Infinity);
  }
}
