import type { Explanation } from '../../parts/behaviour.js';
import { CLOSE_MW, mw } from '../../parts/words.js';
import type { RenewablePlant, RenewableSetpoints } from './physics.js';

export const renewableExplanation: Explanation<object, RenewablePlant, RenewableSetpoints> = {
  limits: ({ renewables }, { renewableMw }, lack, t) =>
    renewables
      .filter(({ availableMw }, index) => lack === 'supply' && renewableMw[index]![t]! >= availableMw[t]! - CLOSE_MW)
      .map(({ key, availableMw }) => ({ key, description: `has only ${mw(availableMw[t]!)} available` })),
};
