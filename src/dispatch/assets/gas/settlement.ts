import type { ResolvedGasUnit } from '../../plant/resolved.js';
import { Lever, totalMw, type Direction, type Group, type Offer } from '../../parts/offers.js';
import { NEGLIGIBLE_MW, type Period } from '../../settlement/period.js';

/** A quadratic cost is offered in this many steps. */
const COST_STEPS = 16;

function before({ actual, played, t }: Period, index: number): { on: boolean; mw: number | undefined } {
  const unit = actual.gasUnits[index]!;
  if (t === 0) return { on: unit.initiallyOn, mw: unit.initialMw };
  return { on: played.gasOn[index]![t - 1] === 1, mw: played.gasMw[index]![t - 1] };
}

function mayRun(period: Period, index: number): boolean {
  const { actual, played, t } = period;
  return !actual.gasUnits[index]!.out[t] && (before(period, index).on || t >= played.mayToggleFrom[index]!);
}

/** Each unit is on or off as planned, as soon as its minimum times and its ramp allow. */
export function plannedCommitment(period: Period): boolean[] {
  const { actual, plan, planT, played, t } = period;
  return actual.gasUnits.map(({ commitment, stopLimitMw }, index) => {
    if (!mayRun(period, index)) return false;
    const { on, mw = 0 } = before(period, index);
    if (!commitment) return true;
    if (!on) return plan.setpoints.gasOn[index]![planT] === 1;
    const neededSoon = plan.setpoints.gasOn[index]!.subarray(planT, planT + commitment.minDownPeriods).includes(1);
    return neededSoon || t < played.mayToggleFrom[index]! || mw > stopLimitMw + 2 * NEGLIGIBLE_MW;
  });
}

/** The units that are off and could run, the cheapest to bring in first. */
export function standbyUnits(period: Period, on: readonly boolean[]): number[] {
  const { actual, t } = period;
  const cost = (index: number) => {
    const { commitment, quadraticCost, linearCost, noLoadCost, minMw } = actual.gasUnits[index]!;
    const hourly = quadraticCost * minMw ** 2 + linearCost[t]! * minMw + noLoadCost;
    return hourly * actual.stepHours + (before(period, index).on ? 0 : (commitment?.startupCost ?? 0));
  };
  return [...on.keys()].filter((index) => !on[index] && mayRun(period, index)).sort((a, b) => cost(a) - cost(b));
}

function outputLever(period: Period, unit: ResolvedGasUnit, index: number): Lever {
  const { on, mw } = before(period, index);
  const plannedMw = period.plan.setpoints.gasMw[index]![period.planT]!;
  const ceilingMw = unit.ceilingMw[period.t]!;
  if (!on) return new Lever(plannedMw, unit.minMw, Math.min(ceilingMw, unit.startLimitMw));
  if (mw === undefined) return new Lever(plannedMw, unit.minMw, ceilingMw);
  return new Lever(plannedMw, Math.max(unit.minMw, mw - unit.rampDownMw), Math.min(ceilingMw, mw + unit.rampUpMw));
}

/** How far a unit may go and still make its next planned setpoint or stop. */
function returnLimitMw({ plan, planT }: Period, unit: ResolvedGasUnit, index: number, direction: Direction): number {
  const nextMw = plan.setpoints.gasMw[index]![planT + 1];
  if (nextMw === undefined) return direction * Infinity;
  if (!plan.setpoints.gasOn[index]![planT + 1]) return direction > 0 ? unit.stopLimitMw : 0;
  return direction > 0 ? nextMw + unit.rampDownMw : nextMw - unit.rampUpMw;
}

function unitOffers(period: Period, index: number, lever: Lever, direction: Direction): Offer[] {
  const unit = period.actual.gasUnits[index]!;
  const steps = unit.quadraticCost > 0 ? COST_STEPS : 1;
  const range = (fromMw: number, mw: number, strays: boolean) =>
    Array.from({ length: mw > 0 ? steps : 0 }, (_, step): Offer => {
      const middleMw = fromMw + (direction * mw * (step + 0.5)) / steps;
      const price = unit.linearCost[period.t]! + 2 * unit.quadraticCost * middleMw;
      return { kind: 'gas', price, strays, take: (wantedMw) => lever.move(direction, Math.min(wantedMw, mw / steps)) };
    });
  const safeMw = Math.max(0, direction * (lever.within(returnLimitMw(period, unit, index, direction)) - lever.mw));
  return [
    ...range(lever.mw, safeMw, false),
    ...range(lever.mw + direction * safeMw, lever.roomMw(direction) - safeMw, true),
  ];
}

export function gasGroup(period: Period, on: readonly boolean[]): Group {
  const { actual, played, t } = period;
  const levers = actual.gasUnits.map((unit, i) => (on[i] ? outputLever(period, unit, i) : new Lever(0, 0, 0)));
  return {
    suppliedMw: () => totalMw(levers),
    offers: (direction) => levers.flatMap((lever, index) => unitOffers(period, index, lever, direction)),
    commit: () =>
      actual.gasUnits.forEach(({ commitment }, index) => {
        if (commitment && on[index] !== before(period, index).on) {
          played.mayToggleFrom[index] = t + (on[index] ? commitment.minUpPeriods : commitment.minDownPeriods);
        }
        played.gasOn[index]![t] = Number(on[index]);
        played.gasMw[index]![t] = levers[index]!.mw;
      }),
  };
}
