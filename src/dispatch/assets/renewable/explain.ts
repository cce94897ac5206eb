import { largest } from '../../../core/numbers.js';
import type { Explanation, Lack } from '../../parts/behaviour.js';
import { perPeriodArray } from '../../parts/horizon.js';
import { CLOSE_MW, mw } from '../../parts/words.js';
import type { RenewableCase, RenewablePlant, RenewableSetpoints, ResolvedRenewable } from './physics.js';

const MAX_WARNINGS = 5;

function limit({ availableMw, leastMw }: ResolvedRenewable, lack: Lack, t: number, powerMw: number) {
  if (lack === 'surplus') return leastMw[t]! > CLOSE_MW ? `must give its minMw of ${mw(leastMw[t]!)}` : undefined;
  return lack === 'supply' && powerMw >= availableMw[t]! - CLOSE_MW
    ? `has only ${mw(availableMw[t]!)} available`
    : undefined;
}

export const renewableExplanation: Explanation<RenewableCase, RenewablePlant, RenewableSetpoints> = {
  limits: ({ renewables }, { renewableMw }, lack, t) =>
    renewables.map((source, index) => ({
      key: source.key,
      description: limit(source, lack, t, renewableMw[index]![t]!),
    })),
  warnings({ windFarms, pvPlants }, { renewables, periods, places, placeOf }) {
    const warnings = [...windFarms, ...pvPlants].flatMap(({ key, minMw }, index) => {
      if (minMw === undefined) return [];
      const { availableMw, leastMw } = renewables[index]!;
      const cutsMw = perPeriodArray(minMw, periods)
        .map((statedMw, t) => Math.min(statedMw, availableMw[t]!) - leastMw[t]!)
        .filter((cutMw) => cutMw > CLOSE_MW);
      if (cutsMw.length === 0) return [];
      const when = `${cutsMw.length} ${cutsMw.length === 1 ? 'period' : 'periods'}`;
      const place = places[placeOf.get(key)!]!;
      const unforced = place.isSteered ? ' No other asset there is made to take it.' : '';
      return `The minMw of "${key}" gives way by up to ${mw(largest(cutsMw))} in ${when}, because "${place.key}" cannot carry it.${unforced}`;
    });
    const untold = warnings.splice(MAX_WARNINGS).length;
    return untold > 0 ? [...warnings, `The minMw of ${untold} more gives way likewise.`] : warnings;
  },
};
