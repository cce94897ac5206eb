import type { CaseLoad } from '../assets/load/fields.js';
import { valueAt, type Inspection } from './inspection.js';

export function checkLoads(loads: CaseLoad[], { demandMw, requiredReserveMw }: Inspection): void {
  for (const t of demandMw.keys()) {
    demandMw[t]! += loads.reduce((sum, load) => sum + valueAt(load.demandMw, t), 0);
    requiredReserveMw[t]! += loads.reduce((sum, load) => sum + valueAt(load.upwardReserveMw, t), 0);
  }
}

/** Eq. 10 and the reserve. Runs last, once every asset has been counted. */
export function checkBalance(inspection: Inspection): void {
  const within = inspection.limitsOf(undefined);
  inspection.demandMw.forEach((servedMw, t) => {
    within('balance', t, 'the supply in MW', inspection.supplyMw[t]!, servedMw, servedMw);
    within(
      'reserve',
      t,
      'the upward reserve in MW',
      inspection.reserveMw[t]!,
      inspection.requiredReserveMw[t]!,
      Infinity,
    );
  });
}
