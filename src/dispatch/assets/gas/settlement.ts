import type { Settlement } from '../../parts/behaviour.js';
import { Lever, ROUNDING_MW, type Day, type Direction, type Offer } from '../../parts/play.js';
import { marginalCost, runningCost, startCostIn, steepestCost } from './costs.js';
import type { GasPlant, GasSetpoints, ResolvedGasUnit } from './physics.js';

/** A quadratic cost is offered in this many steps. */
const COST_STEPS = 16;

/** A move of `mw` from an output, cut at the kinks of the cost curve. */
function straightPieces({ kinks }: ResolvedGasUnit, fromMw: number, mw: number, direction: Direction) {
  const distancesMw = kinks.map((kink) => direction * (kink.mw - fromMw)).filter((each) => each > 0 && each < mw);
  const cutsMw = [0, ...distancesMw.sort((a, b) => a - b), mw];
  return cutsMw
    .slice(mw > 0 ? 1 : 2)
    .map((cut, k) => ({ fromMw: fromMw + direction * cutsMw[k]!, mw: cut - cutsMw[k]! }));
}

/** One unit as period `t` begins. */
function unitAt({ actual, played, firstPeriod, planned }: Day<GasPlant, GasSetpoints>, index: number, t: number) {
  const unit = actual.gasUnits[index]!;
  const { commitment, minMw, rampUpMw, rampDownMw, stopLimitMw, quadraticCost } = unit;
  const plannedOn = planned.gasOn[index]!.subarray(t - firstPeriod);
  const plannedMw = planned.gasMw[index]!.subarray(t - firstPeriod);
  const states = played.gasOn[index]!;
  const wasOn = t === 0 ? unit.initiallyOn : states[t - 1] === 1;
  const previousMw = t === 0 ? unit.initialMw : played.gasMw[index]![t - 1];
  const since = states.subarray(0, t).lastIndexOf(Number(!wasOn)) + 1;
  const minPeriods = (wasOn ? commitment?.minUpPeriods : commitment?.minDownPeriods) ?? 0;
  const isHeld = t < (since === 0 && wasOn === unit.initiallyOn ? (commitment?.heldPeriods ?? 0) : since + minPeriods);
  const mayRun = !unit.out[t] && (wasOn || !isHeld);

  /** On or off as planned, as soon as its minimum times and its ramp allow. */
  function followsPlanOn(): boolean {
    if (!mayRun || !commitment) return mayRun;
    if (!wasOn) return plannedOn[0] === 1;
    const neededSoon = plannedOn.subarray(0, commitment.minDownPeriods).includes(1);
    return neededSoon || isHeld || (previousMw ?? 0) > stopLimitMw + 2 * ROUNDING_MW;
  }

  function lever(): Lever {
    const ceilingMw = unit.ceilingMw[t]!;
    if (!wasOn) return new Lever(plannedMw[0]!, minMw, Math.min(ceilingMw, unit.startLimitMw));
    if (previousMw === undefined) return new Lever(plannedMw[0]!, minMw, ceilingMw);
    return new Lever(
      plannedMw[0]!,
      Math.max(minMw, previousMw - rampDownMw),
      Math.min(ceilingMw, previousMw + rampUpMw),
    );
  }

  /** How far it may go and still make its next planned setpoint or stop. */
  function returnLimitMw(direction: Direction): number {
    if (plannedMw[1] === undefined) return direction * Infinity;
    if (!plannedOn[1]) return direction > 0 ? stopLimitMw : 0;
    return direction > 0 ? plannedMw[1] + rampDownMw : plannedMw[1] - rampUpMw;
  }

  function offers(output: Lever, direction: Direction): Offer[] {
    const steps = quadraticCost > 0 ? COST_STEPS : 1;
    const range = (fromMw: number, mw: number, beforeGrid: Offer['beforeGrid']) =>
      straightPieces(unit, fromMw, mw, direction).flatMap((piece) =>
        Array.from({ length: steps }, (_, step): Offer => ({
          price: marginalCost(unit, t, piece.fromMw + (direction * piece.mw * (step + 0.5)) / steps),
          beforeGrid,
          turn: 1,
          take: (wantedMw) => output.move(direction, Math.min(wantedMw, piece.mw / steps)),
        })),
      );
    const safeMw = Math.max(0, direction * (output.within(returnLimitMw(direction)) - output.mw));
    return [
      ...range(output.mw, safeMw, 'LEAST_COST'),
      ...range(output.mw + direction * safeMw, output.roomMw(direction) - safeMw, 'never'),
    ];
  }

  const costToRun = runningCost(unit, t, minMw) * actual.stepHours + (wasOn ? 0 : startCostIn(unit, states, t));
  return { index, mayRun, isOn: followsPlanOn(), costToRun, lever, offers };
}

export const gasSettlement: Settlement<object, GasPlant, GasSetpoints> = {
  follow(day) {
    const unitsAt = (t: number) => day.actual.gasUnits.map((_, index) => unitAt(day, index, t));
    return {
      standby: (t) =>
        unitsAt(t)
          .filter(({ mayRun, isOn }) => mayRun && !isOn)
          .sort((a, b) => a.costToRun - b.costToRun)
          .map(({ index }) => index),
      group(t, started) {
        const running = unitsAt(t).filter(({ isOn, index }) => isOn || started.includes(index));
        return running.map(({ index, lever, offers }) => {
          const output = lever();
          return {
            key: day.actual.gasUnits[index]!.key,
            suppliedMw: output.mw,
            offers: (direction) => offers(output, direction),
            commit() {
              day.played.gasOn[index]![t] = 1;
              day.played.gasMw[index]![t] = output.mw;
            },
          };
        });
      },
    };
  },
  dearestPrice: ({ gasUnits }) => Math.max(...gasUnits.map(steepestCost)),
};
