import type { Explanation, Lack } from '../../parts/behaviour.js';
import { CLOSE_MW, IN_OUTAGE, mw } from '../../parts/words.js';
import { outputRange, type GasPlant, type GasSetpoints, type ResolvedGasUnit } from './physics.js';

function limit(unit: ResolvedGasUnit, lack: Lack, t: number, powerMw: number, on: Uint8Array): string | undefined {
  if (lack === 'surplus') {
    if (powerMw < CLOSE_MW) return undefined;
    return powerMw > unit.minMw + CLOSE_MW
      ? `is held up at ${mw(powerMw)} by its ramp limits`
      : `must run, at its minimum of ${mw(unit.minMw)}`;
  }
  if (unit.out[t]) return IN_OUTAGE;
  if (!on[t]) {
    return !unit.initiallyOn && t < unit.commitment!.heldPeriods
      ? 'is still within its minimum down time'
      : 'is off, since its minimum output and times leave no way to run it';
  }
  if (powerMw > unit.maxMw - CLOSE_MW) return `runs at its maximum of ${mw(unit.maxMw)}`;
  const isAt = (limitMw: number) => limitMw < unit.maxMw && powerMw > limitMw - CLOSE_MW;
  if (!(on[t - 1] ?? unit.initiallyOn) && isAt(unit.startLimitMw))
    return `is held at ${mw(powerMw)} by its limit at a start`;
  if (lack === 'supply' && on[t + 1] === 0 && isAt(unit.stopLimitMw))
    return `is held at ${mw(powerMw)} by its limit before a stop`;
  return lack === 'supply'
    ? `is held at ${mw(powerMw)} by its ramp limits`
    : `makes ${mw(powerMw)} of at most ${mw(unit.maxMw)}, and can add only what its ramp allows`;
}

export const gasExplanation: Explanation<object, GasPlant, GasSetpoints> = {
  limits: ({ gasUnits }, { gasMw, gasOn }, lack, t) =>
    gasUnits.map((unit, index) => ({
      key: unit.key,
      description: limit(unit, lack, t, gasMw[index]![t]!, gasOn[index]!),
    })),
  clashes: ({ gasUnits }) =>
    gasUnits.flatMap((unit) => {
      const { lowestMw, reachableMw } = outputRange(unit, 0);
      const mustRun = !unit.commitment || (unit.initiallyOn && unit.commitment.heldPeriods > 0);
      if (!mustRun || lowestMw <= reachableMw + 1e-8) return [];
      const description = `must run, but from initialMw it can ramp only to ${mw(reachableMw)}, below its minimum of ${mw(lowestMw)}`;
      return { key: unit.key, period: 0, amountMw: lowestMw - reachableMw, description };
    }),
  warnings: (_, { gasUnits }) =>
    gasUnits.flatMap(({ key, out, initialMw = 0, ceilingMw, stopLimitMw }) => {
      const firstOut = out.indexOf(1);
      const lastMw = firstOut < 0 ? 0 : Math.min(initialMw, ceilingMw[firstOut - 1] ?? initialMw);
      if (lastMw <= stopLimitMw + 1e-9) return [];
      return `"${key}" cannot ramp down in time for its outage; it trips from ${mw(lastMw)}.`;
    }),
};
