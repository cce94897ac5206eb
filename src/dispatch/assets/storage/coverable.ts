import { total } from '../../../core/numbers.js';
import { perPeriodArray, type Timeline } from '../../parts/horizon.js';
import { amount } from '../../parts/words.js';
import type { CaseStorageUnit } from './fields.js';
import { fullestAfter, resolveUnit, startSide } from './physics.js';

/** As a share of the capacity: kept in hand, so that a solver can reach what is left. */
const MARGIN = 1e-8;

/**
 * A unit that is emptier than planned must not cost the whole plant its plan. Its draw is cut to what charging at full
 * power covers, and its `minSoc` gives way to self-discharge.
 */
export function coverable(stated: CaseStorageUnit, timeline: Timeline): CaseStorageUnit {
  const unit = resolveUnit(stated, timeline);
  const floorMwh = startSide(unit) < 0 ? 0 : unit.floorMwh;
  const marginMwh = MARGIN * unit.capacityMwh;
  let [energyMwh, lowestMwh, isCut] = [unit.initialMwh, floorMwh, false];
  const drawMw = Array.from(unit.drawnMwh, (mwh, t) => {
    energyMwh = fullestAfter(unit, t, energyMwh);
    const cutMwh = energyMwh < floorMwh - marginMwh / 100 ? Math.min(mwh, floorMwh + marginMwh - energyMwh) : 0;
    lowestMwh = Math.min(lowestMwh, (energyMwh += cutMwh));
    isCut ||= cutMwh > 0;
    return (mwh - cutMwh) / timeline.stepHours;
  });
  const sinks = lowestMwh < floorMwh - marginMwh / 100;
  const minSoc = Math.max(0, lowestMwh / unit.capacityMwh - MARGIN);
  return isCut || sinks ? { ...stated, ...(isCut && { drawMw }), ...(sinks && { minSoc }) } : stated;
}

export function coverWarnings(stated: CaseStorageUnit, eased: CaseStorageUnit, timeline: Timeline): string[] {
  const drawnMwh = ({ drawMw = 0 }: CaseStorageUnit) =>
    total(perPeriodArray(drawMw, timeline.periods)) * timeline.stepHours;
  const cutMwh = drawnMwh(stated) - drawnMwh(eased);
  const warnings = [];
  if (cutMwh > 1e-6 * stated.capacityMwh) {
    warnings.push(
      `"${stated.key}" cannot cover ${amount(cutMwh)} MWh of its draw, even when charged at full power whenever it is ` +
        'available, so the plan leaves that out. Lower drawMw or minSoc, or raise availability.',
    );
  }
  if (stated.minSoc - eased.minSoc > 1e-6) {
    warnings.push(
      `Self-discharge takes "${stated.key}" below its minSoc of ${stated.minSoc}, so the plan keeps to ${amount(eased.minSoc)}.`,
    );
  }
  return warnings;
}
