import type { CaseRenewablePlant } from '../assets/renewable/fields.js';
import type { CaseFile } from '../case/case-file.js';
import { outageFlags, valueAt, type Inspection } from './inspection.js';
import { checkHeadroom } from './reserve.js';

/** Power lost to a plant's own outage was never available, so it is not curtailment. */
function availableMw(caseFile: CaseFile, plant: CaseRenewablePlant): number[] {
  return outageFlags(caseFile, plant.outages).map((out, t) => (out ? 0 : valueAt(plant.availableMw, t)));
}

/** Eq. 6 and 13. */
export function checkRenewablePlant(plant: CaseRenewablePlant, inspection: Inspection): void {
  const { key } = plant;
  const within = inspection.limitsOf(key);
  const available = availableMw(inspection.caseFile, plant);
  inspection.schedule[key]!.powerMw!.forEach((mw, t) => {
    within('availability', t, 'the output in MW', mw, 0, available[t]!);
    if (plant.minMw === undefined) checkHeadroom(inspection, key, t, 0, mw);
    inspection.supplyMw[t]! += mw;
    inspection.book(key, 'renewableOperating', plant.operatingCost * mw * inspection.hours);
    inspection.book(key, 'curtailmentPenalty', plant.curtailmentPenalty * (available[t]! - mw) * inspection.hours);
  });
}

/** `roomMw` is what their place can carry of them together, where they have one. Each gives way by the same share. */
export function checkLeastOutputs(plants: CaseRenewablePlant[], roomMw: number[], inspection: Inspection): void {
  const wanted = plants.map((plant) =>
    availableMw(inspection.caseFile, plant).map((mw, t) => Math.min(mw, valueAt(plant.minMw, t))),
  );
  wanted[0]?.forEach((_, t) => {
    const totalMw = wanted.reduce((sum, mw) => sum + mw[t]!, 0);
    const share = totalMw > (roomMw[t] ?? Infinity) ? roomMw[t]! / totalMw : 1;
    plants.forEach(({ key }, k) => {
      const mw = inspection.schedule[key]!.powerMw![t]!;
      inspection.limitsOf(key)('leastOutput', t, 'the output in MW', mw, share * wanted[k]![t]!, Infinity);
      checkHeadroom(inspection, key, t, 0, mw - share * wanted[k]![t]!);
    });
  });
}
