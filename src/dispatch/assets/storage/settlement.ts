import type { ResolvedStorage } from '../../plant/resolved.js';
import { Lever, totalMw, type Group } from '../../parts/offers.js';
import type { Period } from '../../settlement/period.js';

/** The energy gained in a period at a net discharge of `mw`. */
export function energyGainMwh(unit: ResolvedStorage, mw: number, stepHours: number): number {
  return -(mw > 0 ? mw / unit.dischargeEfficiency : mw * unit.chargeEfficiency) * stepHours;
}

/** A battery steers for its planned SOC, which means its planned power as long as nothing has moved it off. */
function powerLever({ actual, plan, planT, played, t }: Period, unit: ResolvedStorage, index: number): Lever {
  const powerToReach = (targetMwh: number) => {
    const releasedMw = (played.storedMwh[index]! - targetMwh) / actual.stepHours;
    const mw = releasedMw > 0 ? releasedMw * unit.dischargeEfficiency : releasedMw / unit.chargeEfficiency;
    return Math.min(unit.maxDischargeMw[t]!, Math.max(-unit.maxChargeMw[t]!, mw));
  };
  const wantedMw = powerToReach(plan.storedMwh[index]![planT]!);
  return new Lever(wantedMw, powerToReach(unit.maxMwh[t]!), powerToReach(unit.minMwh[t]!));
}

export function storageGroup(period: Period): Group {
  const { actual, played, t } = period;
  const levers = actual.storageUnits.map((unit, index) => powerLever(period, unit, index));
  return {
    suppliedMw: () => totalMw(levers),
    offers: (direction) =>
      actual.storageUnits.map((unit, index) => ({
        kind: 'storage',
        price: direction > 0 ? unit.dischargeCost : -unit.chargeCost,
        take: (wantedMw) => levers[index]!.move(direction, wantedMw),
      })),
    commit: () =>
      levers.forEach(({ mw }, index) => {
        played.storageMw[index]![t] = mw;
        played.storedMwh[index]! += energyGainMwh(actual.storageUnits[index]!, mw, actual.stepHours);
      }),
  };
}
