import type { Explanation, Lack } from '../../parts/behaviour.js';
import { amount, CLOSE_MW, mw } from '../../parts/words.js';
import type { ResolvedShiftableLoad, ShiftableCase, ShiftablePlant, ShiftableSetpoints } from './physics.js';

function limit(load: ResolvedShiftableLoad, lack: Lack, t: number, takenMw: number): string | undefined {
  if (lack === 'reserve') return undefined;
  const [limitMw, power, window] =
    lack === 'supply' ? [load.minMw[t]!, 'lowest', 'maxDelayHours'] : [load.maxMw[t]!, 'highest', 'maxAdvanceHours'];
  return Math.abs(takenMw - limitMw) < CLOSE_MW
    ? `takes ${mw(takenMw)}, its ${power} power`
    : `takes ${mw(takenMw)}, and no other period within its ${window} and the horizon can make up for a change`;
}

/** Where its first state is more than its own power limits can undo in time. */
function warningOf({ key, mayWaitMwh, maxOwedMwh }: ResolvedShiftableLoad): string[] {
  const endMwh = maxOwedMwh.at(-1)!;
  const lateMwh = Math.max(...maxOwedMwh.map((mwh, t) => mwh - mayWaitMwh[t]!));
  if (endMwh > CLOSE_MW) return [`"${key}" is still owed ${amount(endMwh)} MWh at the end, even at its highest power.`];
  if (endMwh < -CLOSE_MW)
    return [`"${key}" is still ${amount(-endMwh)} MWh ahead at the end, even at its lowest power.`];
  return lateMwh > CLOSE_MW ? [`"${key}" gets up to ${amount(lateMwh)} MWh late, even at its highest power.`] : [];
}

export const shiftableExplanation: Explanation<ShiftableCase, ShiftablePlant, ShiftableSetpoints> = {
  limits: ({ shiftableLoads }, { shiftableMw }, lack, t) =>
    shiftableLoads.map((load, index) => ({
      key: load.key,
      description: limit(load, lack, t, shiftableMw[index]![t]!),
    })),
  warnings: ({ shiftableLoads: stated }, { shiftableLoads, stepHours }) => [
    ...shiftableLoads.flatMap(warningOf),
    ...stated.flatMap(({ key, maxDelayHours = 0, maxAdvanceHours = 0 }) =>
      Math.max(maxDelayHours, maxAdvanceHours) < stepHours - 1e-9
        ? `"${key}" cannot be shifted: its maxDelayHours and maxAdvanceHours are both shorter than a period.`
        : [],
    ),
  ],
};
