import type { Explanation } from '../../parts/behaviour.js';
import { CLOSE_MW, mw } from '../../parts/words.js';
import type { InterruptiblePlant, InterruptibleSetpoints } from './physics.js';

export const interruptibleExplanation: Explanation<object, InterruptiblePlant, InterruptibleSetpoints> = {
  limits: ({ interruptibleLoads }, setpoints, lack, t) =>
    (lack === 'supply' ? interruptibleLoads : []).map(({ key, maxInterruptionMw, dailyLimitMwh }, index) => {
      const interruptedMw = setpoints.interruptedMw[index]![t]!;
      const isCapped = dailyLimitMwh && interruptedMw < maxInterruptionMw[t]! - CLOSE_MW;
      const cause = isCapped ? 'all that its daily energy cap leaves' : 'the most that it can be';
      return { key, description: `is interrupted by ${mw(interruptedMw)}, ${cause}` };
    }),
};
