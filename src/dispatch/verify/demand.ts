import { periodStart } from '../parts/calendar.js';
import { valueAt, type Inspection } from './inspection.js';

/** Eq. 15. Returns the power interrupted in each period. */
function checkInterruptions(inspection: Inspection): number[] {
  const { caseFile, schedule, hours } = inspection;
  const totalMw = inspection.supplyMw.map(() => 0);
  let dates: (string | null)[] | undefined;
  for (const { key, maxInterruptionMw, compensation, maxDailyEnergyMwh, ...load } of caseFile.interruptibleLoads) {
    const within = inspection.limitsOf(key);
    let dayMwh = Math.min(load.interruptedTodayMwh ?? 0, maxDailyEnergyMwh ?? 0);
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
  return totalMw;
}

/** Eq. 10 and the reserve. Runs last, once every asset has counted its supply. */
export function checkDemand(inspection: Inspection): void {
  const { loads } = inspection.caseFile;
  const within = inspection.limitsOf(undefined);
  checkInterruptions(inspection).forEach((interruptedMw, t) => {
    const demandMw = loads.reduce((sum, load) => sum + valueAt(load.demandMw, t), 0);
    const requiredMw = loads.reduce((sum, load) => sum + valueAt(load.upwardReserveMw, t), 0);
    const servedMw = demandMw - interruptedMw;
    within('interruptionTotal', t, 'the sum of interruptions in MW', interruptedMw, -Infinity, demandMw);
    within('balance', t, 'the supply in MW', inspection.supplyMw[t]!, servedMw, servedMw);
    within('reserve', t, 'the upward reserve in MW', inspection.reserveMw[t]!, requiredMw, Infinity);
  });
}
