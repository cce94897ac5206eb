import type { CaseLoad } from '../assets/load/fields.js';
import { valueAt, type Inspection } from './inspection.js';

export function checkLoad(load: CaseLoad, { demandMw, requiredReserveMw }: Inspection): void {
  for (const t of demandMw.keys()) {
    demandMw[t]! += valueAt(load.demandMw, t);
    requiredReserveMw[t]! += valueAt(load.upwardReserveMw, t);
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
