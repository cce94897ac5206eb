import type { z } from 'zod';
import type { Context } from '../../access/index.js';
import { dayBounds, localTimeSchema, timeOnDayBefore } from '../../core/days.js';
import { userError } from '../../core/errors.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import type { Study } from '../../platform/database.js';
import { findPlant, type DispatchOptions } from '../dispatch/start.js';
import { startStudyOf, studyFields } from '../studies/start.js';
import { planningShape, redispatchHoursSchema, uncertaintySchema } from '../dispatch/operation-options.js';

export const DEFAULT_REDISPATCH_HOURS = 3;

export type PlannedStrategy = 'PERSISTENCE' | 'FORECAST' | 'UNCERTAIN' | 'INTRADAY';

const strategyStudySchema = strictObject({
  ...studyFields,
  ...planningShape,
  scenario: keySchema,
  // The uncertain plan is always exact, and a search's gap would be mistaken for the worth of a strategy.
  method: studyFields.method.unwrap().default('EXACT'),
  uncertainty: uncertaintySchema.prefault({}),
  redispatchEveryHours: redispatchHoursSchema.default(DEFAULT_REDISPATCH_HOURS),
  localTime: localTimeSchema.optional(),
});
export type StrategyStudyInput = z.input<typeof strategyStudySchema>;

/** Plans past days in four ways, each day from the scenario's own initial state, and settles them all by one rule. */
export function startStrategyStudy(context: Context, given: StrategyStudyInput): Promise<Study> {
  const input = parseInput(strategyStudySchema, given);
  const { balancing, unservedEnergyPrice, uncertainty, redispatchEveryHours, localTime } = input;
  const strategies: [PlannedStrategy, string, Partial<DispatchOptions>][] = [
    ['PERSISTENCE', 'Persistence', { trial: { persistence: true } }],
    ['FORECAST', 'Forecast', {}],
    ['UNCERTAIN', 'Under uncertainty', { uncertainty }],
    ['INTRADAY', 'Intraday re-dispatch', { trial: { redispatchEveryHours } }],
  ];
  return startStudyOf(context, input, async (context, days) => {
    const plant = await findPlant(context, input);
    const { timeZone } = plant.scenario.portfolio;
    const lastDay = days.at(-1)!;
    if (dayBounds(lastDay, timeZone).endMs > context.now().getTime()) {
      const field = input.days ? 'days' : 'toDay';
      throw userError(
        'INVALID_INPUT',
        `${field}: ${lastDay} is not over, so it cannot be settled; choose past days.`,
        field,
      );
    }
    const asOf = (day: string) => (localTime ? timeOnDayBefore(day, localTime, timeZone) : undefined);
    return strategies.map(([strategy, label, options]) => ({
      ...{ strategy, label, plant },
      optionsOn: (day) => ({ balancing, unservedEnergyPrice, asOf: asOf(day), ...options }),
    }));
  });
}
