import type { Miss, Reach } from '../../parts/behaviour.js';
import { Expression, term } from '../../parts/programme.js';
import { amount, CLOSE_MW } from '../../parts/words.js';
import type { ShiftableColumns } from './model.js';
import { owedPath, type ShiftableCase, type ShiftablePlant, type ShiftableSetpoints } from './physics.js';

/** Left out beyond what must be, so that the next solve can deliver the rest. */
const MARGIN_MWH = 1e-7;

/** What a load is owed from before gives way where the rest of the plant cannot deliver it in time. */
export const shiftableReach: Reach<ShiftableCase, ShiftablePlant, ShiftableColumns, ShiftableSetpoints> = {
  easeStart: (copies) => Promise.resolve(copies),

  async easeEnd({ shiftableLoads }, plant, ask) {
    const debtsMwh = plant.shiftableLoads.map(({ initialOwedMwh }) => Math.max(0, initialOwedMwh));
    const patient = plant.shiftableLoads.map((load, index) => ({
      ...load,
      maxOwedMwh: load.maxOwedMwh.map((mwh) => mwh + debtsMwh[index]!),
    }));
    const lateness: Miss<ShiftablePlant, ShiftableColumns> = (programme, { shifts }) =>
      shifts.reduce((sum, { owed }, index) => {
        const late = programme.addColumn(0, debtsMwh[index]!);
        const { maxOwedMwh } = plant.shiftableLoads[index]!;
        owed.forEach((column, t) => programme.addRow(t, -Infinity, term(column).add(late, -1), maxOwedMwh[t]!));
        return sum.add(late);
      }, new Expression());
    const found = debtsMwh.some(Boolean) ? (await ask([{ shiftableLoads: patient }], lateness))?.[0] : undefined;
    if (!found) return { eased: { shiftableLoads }, clashes: [] };

    const eased = [...shiftableLoads];
    const clashes = plant.shiftableLoads.flatMap((load, index) => {
      const { key, maxOwedMwh, initialOwedMwh } = load;
      const lateMwh = owedPath(load, found.shiftableMw[index]!, plant.stepHours).map((mwh, t) => mwh - maxOwedMwh[t]!);
      const amountMwh = Math.max(...lateMwh);
      if (amountMwh <= CLOSE_MW) return [];
      // Its bounds may have given way to its own power limits, and would not do so for a smaller debt.
      const forcedMwh = Math.max(maxOwedMwh.at(-1)!, ...maxOwedMwh.map((mwh, t) => mwh - load.mayWaitMwh[t]!), 0);
      eased[index] = { ...eased[index]!, owedMwh: Math.max(0, initialOwedMwh - amountMwh - forcedMwh - MARGIN_MWH) };
      const description =
        'is owed more than the plant can deliver in time. Lower what is owed, or give it later deadlines';
      return { key, period: lateMwh.indexOf(amountMwh), amountMw: amountMwh / plant.stepHours, amountMwh, description };
    });
    return { eased: { shiftableLoads: eased }, clashes };
  },

  endWarnings: (original, eased) =>
    original.shiftableLoads.flatMap(({ key, owedMwh = 0 }, index) => {
      const lessMwh = owedMwh - (eased.shiftableLoads[index]!.owedMwh ?? 0);
      if (lessMwh <= 0) return [];
      return (
        `The plant cannot deliver ${amount(lessMwh)} of the ${amount(owedMwh)} MWh that "${key}" is owed in time. ` +
        'The plan leaves that out, and does not carry it on.'
      );
    }),
};
