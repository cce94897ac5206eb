import { z } from 'zod';
import { clamp } from '../../../core/numbers.js';
import { quantity } from '../../fields/rules.js';
import type { Carry, Physics } from '../../parts/behaviour.js';
import { perPeriodArray, plain, type Timeline } from '../../parts/horizon.js';
import { mw } from '../../parts/words.js';
import { splitCurve, type Kink } from './costs.js';
import type { CaseGasUnit } from './fields.js';

export interface ResolvedCommitment {
  startupCost: number;
  /** Each adds its cost so many periods after a stop, or from a given period for a unit that has not yet run. */
  colderStarts: { afterPeriods: number; firstFromPeriod: number; extraCost: number }[];
  /** At least 1. An outage, like the end of the horizon, cuts the minimum up time short. */
  minUpPeriods: number;
  minDownPeriods: number;
  /** How many of the first periods must keep the initial state; already cut short by an outage. */
  heldPeriods: number;
}

export interface ResolvedGasUnit {
  key: string;
  minMw: number;
  maxMw: number;
  /** 1 where the unit is forced off. Without commitment it is on in all other periods. */
  out: Uint8Array;
  /** `maxMw`, lowered ahead of an outage so that the unit can stop; keeping to it is all that a step into one needs. */
  ceilingMw: Float64Array;
  rampUpMw: number;
  rampDownMw: number;
  /** The most in the period of a start, which includes the return from an outage. */
  startLimitMw: number;
  /** The most in the period before a chosen stop; for a stop in the first period this applies to `initialMw`. */
  stopLimitMw: number;
  initiallyOn: boolean;
  initialMw: number | undefined;
  quadraticCost: number;
  /** Includes fuel, carbon and the first piece of the cost curve. */
  linearCost: Float64Array;
  noLoadCost: number;
  /** Of the cost curve, by rising output. */
  kinks: Kink[];
  emissionsTonnesPerMwh: number | undefined;
  commitment: ResolvedCommitment | undefined;
  /** Undefined also when the term is always zero. */
  valvePoint: { amplitude: number; frequency: number } | undefined;
}

export interface GasPlant {
  gasUnits: ResolvedGasUnit[];
}

export interface GasSetpoints {
  gasMw: Float64Array[];
  gasOn: Uint8Array[];
}

function resolveGasUnit(unit: CaseGasUnit, timeline: Timeline): ResolvedGasUnit {
  const { key, minMw, maxMw, initialMw, commitment, valvePoint } = unit;
  const out = timeline.out(unit.outages);
  const rampUpMw = (unit.rampUpMwPerHour ?? Infinity) * timeline.stepHours;
  const rampDownMw = (unit.rampDownMwPerHour ?? Infinity) * timeline.stepHours;
  const stopLimitMw = Math.min(maxMw, Math.max(minMw, commitment?.shutdownLimitMw ?? rampDownMw));
  const firstOut = out.includes(1) ? out.indexOf(1) : Infinity;

  const ceilingMw = timeline.values(maxMw);
  for (let t = timeline.periods - 2; t >= 0; t--) {
    if (!out[t + 1]) ceilingMw[t] = Math.min(maxMw, ceilingMw[t + 1]! + rampDownMw);
    else if (t + 1 > firstOut) ceilingMw[t] = stopLimitMw;
    else ceilingMw[t] = Math.max(stopLimitMw, (initialMw ?? 0) - firstOut * rampDownMw);
  }

  const fuelPrice = timeline.values(unit.fuelPrice);
  const carbonPrice = timeline.values(unit.carbonPrice);
  const curve = splitCurve(unit.costCurve);
  const heldHours = commitment?.initiallyOn ? commitment.minUpHours : (commitment?.minDownHours ?? 0);
  const heldPeriods = timeline.periodsToCover(heldHours - (commitment?.hoursInState ?? Infinity));
  return {
    key,
    minMw,
    maxMw,
    out,
    ceilingMw: ceilingMw.map((mw, t) => (out[t] ? 0 : mw)),
    rampUpMw,
    rampDownMw,
    startLimitMw: Math.min(maxMw, Math.max(minMw, commitment?.startupLimitMw ?? rampUpMw)),
    stopLimitMw,
    initiallyOn: commitment?.initiallyOn ?? true,
    initialMw,
    quadraticCost: unit.quadraticCost,
    linearCost: fuelPrice.map(
      (price, t) =>
        unit.linearCost +
        curve.slope +
        (unit.heatRate ?? 0) * price +
        (unit.emissionsTonnesPerMwh ?? 0) * carbonPrice[t]!,
    ),
    noLoadCost: unit.noLoadCost + curve.atZero,
    kinks: curve.kinks.filter(({ mw }) => mw > minMw && mw < maxMw),
    emissionsTonnesPerMwh: unit.emissionsTonnesPerMwh,
    commitment: commitment && {
      startupCost: commitment.startupCost,
      colderStarts: (commitment.colderStarts ?? []).map(({ afterHoursOff, cost }, k, starts) => ({
        afterPeriods: Math.max(1, timeline.periodsToCover(afterHoursOff)),
        firstFromPeriod: timeline.periodsToCover(afterHoursOff - (commitment.hoursInState ?? Infinity)),
        extraCost: cost - (starts[k - 1]?.cost ?? commitment.startupCost),
      })),
      minUpPeriods: Math.max(1, timeline.periodsToCover(commitment.minUpHours)),
      minDownPeriods: Math.max(1, timeline.periodsToCover(commitment.minDownHours)),
      heldPeriods: Math.min(heldPeriods, timeline.periods, commitment.initiallyOn ? firstOut : Infinity),
    },
    valvePoint: valvePoint && valvePoint.amplitude * valvePoint.frequency > 0 ? valvePoint : undefined,
  };
}

/** What a unit that is on can give in a period, as far as that does not depend on a decision. */
export function outputRange(unit: ResolvedGasUnit, t: number): { lowestMw: number; reachableMw: number } {
  if (unit.out[t]) return { lowestMw: 0, reachableMw: 0 };
  if (t === 0 ? !unit.initiallyOn : unit.out[t - 1]) return { lowestMw: unit.minMw, reachableMw: unit.startLimitMw };
  if (t > 0 || unit.initialMw === undefined) return { lowestMw: unit.minMw, reachableMw: unit.maxMw };
  return {
    lowestMw: Math.max(unit.minMw, unit.initialMw - unit.rampDownMw),
    reachableMw: Math.min(unit.maxMw, unit.initialMw + unit.rampUpMw),
  };
}

export const gasPhysics: Physics<{ gasUnits: CaseGasUnit[] }, GasPlant, GasSetpoints> = {
  resolve: ({ gasUnits }, timeline) => ({ gasUnits: gasUnits.map((unit) => resolveGasUnit(unit, timeline)) }),
  toSchedule: ({ gasUnits }, { gasMw, gasOn }) =>
    Object.fromEntries(
      gasUnits.map(({ key }, index) => [
        key,
        { powerMw: plain(gasMw[index]!), on: Array.from(gasOn[index]!, Boolean) },
      ]),
    ),
  fromSchedule: ({ gasUnits, periods }, schedule) => ({
    gasMw: gasUnits.map(({ key }) => perPeriodArray(schedule[key]?.powerMw ?? 0, periods)),
    gasOn: gasUnits.map(({ key }) => new Uint8Array(periods).map((_, t) => Number(schedule[key]?.on![t] ?? false))),
  }),
};

/** Stands for "long ago": no minimum time, and no wait for a colder start, is longer. */
const LONG_AGO_HOURS = 1e7;

export const gasCarry: Carry<CaseGasUnit, { powerMw?: number; on?: boolean; hoursInState?: number }> = {
  fields: { powerMw: quantity.optional(), on: z.boolean().optional(), hoursInState: quantity.optional() },
  initial: ({ initialMw, commitment }) => ({
    powerMw: initialMw,
    on: commitment?.initiallyOn ?? true,
    hoursInState: commitment?.hoursInState ?? LONG_AGO_HOURS,
  }),
  reached({ key, maxMw, commitment }, schedule, period, { stepMinutes }) {
    const history = schedule[key]!.on!.slice(0, period);
    const on = history.at(-1)!;
    const periodsInState = period - 1 - history.lastIndexOf(!on);
    const unbroken = periodsInState === period && on === (commitment?.initiallyOn ?? true);
    const earlierHours = unbroken ? (commitment?.hoursInState ?? LONG_AGO_HOURS) : 0;
    return {
      on,
      powerMw: on ? Math.min(maxMw, Math.max(0, schedule[key]!.powerMw![period - 1]!)) : 0,
      hoursInState: Math.min(LONG_AGO_HOURS, earlierHours + periodsInState * (stepMinutes / 60)),
    };
  },
  resumed(unit, state, stepHours) {
    const { commitment } = unit;
    if (!commitment) {
      if (state.on !== false) return { ...unit, initialMw: state.powerMw ?? unit.initialMw };
      // Such a unit is off only in an outage. From this output its ramp reaches just what a start allows.
      return { ...unit, initialMw: Math.max(0, unit.minMw - (unit.rampUpMwPerHour ?? Infinity) * stepHours) };
    }
    const outputSaysOn = state.powerMw ? true : state.powerMw === 0 && unit.minMw > 0 ? false : undefined;
    const initiallyOn = state.on ?? outputSaysOn ?? commitment.initiallyOn;
    const switched = initiallyOn !== commitment.initiallyOn;
    // A switch at an unknown time counts as just made, which cannot break a minimum time.
    const hoursInState = state.hoursInState ?? (switched ? 0 : commitment.hoursInState);
    return {
      ...unit,
      initialMw: state.powerMw ?? (switched ? undefined : unit.initialMw),
      commitment: {
        ...commitment,
        initiallyOn,
        hoursInState: hoursInState === LONG_AGO_HOURS ? undefined : hoursInState,
      },
    };
  },
  fitted({ key, minMw, maxMw, rampUpMwPerHour = Infinity }, state, stepHours) {
    if (!state.powerMw) return undefined;
    const powerMw = clamp(state.powerMw, minMw - rampUpMwPerHour * stepHours, maxMw);
    if (powerMw === state.powerMw) return undefined;
    const warning =
      `The plan before left "${key}" at ${mw(state.powerMw)}, which its limits of ${mw(minMw)} to ${mw(maxMw)} no ` +
      `longer allow. It is taken to start from ${mw(powerMw)}.`;
    return [{ ...state, powerMw }, warning];
  },
  fault({ maxMw }, { powerMw = 0, on }) {
    if (powerMw > maxMw) return ['powerMw', `is above maxMw ${maxMw}`];
    return on === false && powerMw > 0 ? ['powerMw', 'must be 0 or left out, because on is false'] : undefined;
  },
};
