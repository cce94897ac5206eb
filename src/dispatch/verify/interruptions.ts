import type { CaseInterruptibleLoad } from '../assets/interruptible/fields.js';
import { placeKeyOf } from '../fields/common.js';
import { periodStart } from '../parts/calendar.js';
import { valueAt, type Inspection } from './inspection.js';

/** Those behind one place, or behind none. */
function checkTogether(loads: CaseInterruptibleLoad[], place: string | undefined, inspection: Inspection): void {
  const { caseFile, schedule, hours } = inspection;
  const totalMw = inspection.supplyMw.map(() => 0);
  let dates: (string | null)[] | undefined;
  for (const { key, maxInterruptionMw, compensation, maxDailyEnergyMwh, interruptedTodayMwh = 0 } of loads) {
    const within = inspection.limitsOf(key);
    let dayMwh = Math.min(interruptedTodayMwh, maxDailyEnergyMwh ?? 0);
    schedule[key]!.interruptedMw!.forEach((mw, t) => {
      within('interruptionLimit', t, 'the interruption in MW', mw, 0, valueAt(maxInterruptionMw, t));
      totalMw[t]! += mw;
      inspection.book(key, 'interruption', compensation * mw * hours);
      if (maxDailyEnergyMwh === undefined) return;
      dates ??= totalMw.map((_, period) => periodStart(caseFile, period).toISODate());
      dayMwh += mw * hours;
      if (dates[t + 1] === dates[t]) return;
      within('dailyEnergy', t, "the day's interrupted energy in MWh", dayMwh, -Infinity, maxDailyEnergyMwh);
      dayMwh = 0;
    });
  }
  totalMw.forEach((mw, t) => {
    const demandMw = Math.max(0, inspection.demandMw[t]!);
    inspection.limitsOf(place)('interruptionTotal', t, 'the sum of interruptions in MW', mw, -Infinity, demandMw);
    inspection.demandMw[t]! -= mw;
  });
}

/** Eq. 15. */
export function checkInterruptions(loads: CaseInterruptibleLoad[], inspection: Inspection): void {
  const byPlace = new Map<string | undefined, CaseInterruptibleLoad[]>();
  for (const load of loads) if (!byPlace.get(placeKeyOf(load))?.push(load)) byPlace.set(placeKeyOf(load), [load]);
  for (const [place, together] of byPlace) checkTogether(together, place, inspection.behind(place));
}
