import type { CaseFile } from '../case/case-file.js';
import { GRID_KEY } from '../case/grid.js';
import { resolveCase } from '../plant/resolve.js';
import type { ResolvedCase } from '../plant/resolved.js';
import type { Schedule, Setpoints } from '../plant/schedule.js';
import { gasGroup, plannedCommitment, standbyUnits } from '../assets/gas/settlement.js';
import { gridGroup } from '../assets/grid/settlement.js';
import { interruptionGroup } from '../assets/interruptible/settlement.js';
import { takeOffers, type BalancingRule } from '../parts/offers.js';
import { NEGLIGIBLE_MW, type Period, type Plan, type Played } from './period.js';
import { renewableGroup } from '../assets/renewable/settlement.js';
import { energyGainMwh, storageGroup } from '../assets/storage/settlement.js';

/** `caseFile` must hold the position, so that its prices are those of a deviation. */
export function toPlan(caseFile: CaseFile, schedule: Schedule, firstPeriod: number): Plan {
  const forecast = resolveCase(caseFile);
  const setpoints: Setpoints = {
    gridMw: Float64Array.from(schedule[GRID_KEY]?.powerMw ?? new Float64Array(forecast.periods)),
    gasMw: forecast.gasUnits.map(({ key }) => Float64Array.from(schedule[key]!.powerMw!)),
    gasOn: forecast.gasUnits.map(({ key }) => Uint8Array.from(schedule[key]!.on!, Number)),
    renewableMw: forecast.renewables.map(({ key }) => Float64Array.from(schedule[key]!.powerMw!)),
    storageMw: forecast.storageUnits.map(({ key }) =>
      Float64Array.from(schedule[key]!.dischargeMw!, (mw, t) => mw - schedule[key]!.chargeMw![t]!),
    ),
    interruptedMw: forecast.interruptibleLoads.map(({ key }) => Float64Array.from(schedule[key]!.interruptedMw!)),
  };
  const storedMwh = forecast.storageUnits.map((unit, index) => {
    let energyMwh = unit.initialMwh;
    return setpoints.storageMw[index]!.map((mw) => (energyMwh += energyGainMwh(unit, mw, forecast.stepHours)));
  });
  return { firstPeriod, forecast, setpoints, storedMwh };
}

export function nothingPlayed(actual: ResolvedCase): Played {
  const zeros = () => new Float64Array(actual.periods);
  return {
    gridMw: zeros(),
    gasMw: actual.gasUnits.map(zeros),
    gasOn: actual.gasUnits.map(() => new Uint8Array(actual.periods)),
    renewableMw: actual.renewables.map(zeros),
    storageMw: actual.storageUnits.map(zeros),
    interruptedMw: actual.interruptibleLoads.map(zeros),
    unservedMw: zeros(),
    surplusMw: zeros(),
    storedMwh: actual.storageUnits.map(({ initialMwh }) => initialMwh),
    mayToggleFrom: actual.gasUnits.map(({ commitment }) => commitment?.heldPeriods ?? 0),
    interruptibleMwh: actual.interruptibleLoads.map(({ dailyLimitMwh }) => dailyLimitMwh?.slice()),
  };
}

/** Balances a period with the gas units `on`. `shortMw` is what is still missing, negative for a surplus. */
function balance(period: Period, on: boolean[], rule: BalancingRule) {
  const groups = [
    gridGroup(period),
    renewableGroup(period),
    gasGroup(period, on),
    storageGroup(period),
    interruptionGroup(period),
  ];
  const neededMw = groups.reduce((mw, group) => mw - group.suppliedMw(), period.actual.demandMw[period.t]!);
  if (Math.abs(neededMw) <= NEGLIGIBLE_MW) return { on, groups, shortMw: 0 };
  const direction = neededMw > 0 ? 1 : -1;
  const offers = groups.flatMap((group) => group.offers(direction));
  const leftMw = takeOffers(offers, direction, Math.abs(neededMw), rule);
  return { on, groups, shortMw: leftMw > NEGLIGIBLE_MW ? direction * leftMw : 0 };
}

/** Plays the periods from `from` up to `to`, each without sight of the ones after it. */
export function play(
  actual: ResolvedCase,
  plan: Plan,
  { from, to }: { from: number; to: number },
  rule: BalancingRule,
  played: Played,
): void {
  for (let t = from; t < to; t++) {
    const period = { actual, t, plan, planT: t - plan.firstPeriod, played };
    let best = balance(period, plannedCommitment(period), rule);
    for (const unit of standbyUnits(period, best.on)) {
      if (best.shortMw <= 0) break;
      const withUnit = balance(period, best.on.with(unit, true), rule);
      if (Math.abs(withUnit.shortMw) < best.shortMw) best = withUnit;
    }
    for (const group of best.groups) group.commit();
    played.unservedMw[t] = Math.max(0, best.shortMw);
    played.surplusMw[t] = Math.max(0, -best.shortMw);
  }
}
