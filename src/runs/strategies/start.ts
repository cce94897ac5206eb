import type { z } from 'zod';
import type { Context } from '../../access/index.js';
import { dayBounds, localTimeSchema, timeOnDayBefore } from '../../core/days.js';
import { userError } from '../../core/errors.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import type { Study } from '../../platform/database.js';
import { listAssets } from '../../dispatch/index.js';
import { bidSchema, splitBid } from '../dispatch/bid.js';
import { isUncertain } from '../dispatch/pin-operations.js';
import { findPlant, type DispatchOptions } from '../dispatch/start.js';
import { startStudyOf, studyFields } from '../studies/start.js';
import { planningShape, redispatchHoursSchema, uncertaintySchema } from '../dispatch/operation-options.js';

export const DEFAULT_REDISPATCH_HOURS = 3;

export type PlannedStrategy = 'PERSISTENCE' | 'FORECAST' | 'UNCERTAIN' | 'INTRADAY' | 'FIXED_POSITION' | 'BID_CURVES';

type Way = [strategy: PlannedStrategy, label: string, options: Partial<DispatchOptions>];

const strategyStudySchema = strictObject({
  ...studyFields,
  ...planningShape,
  scenario: keySchema,
  // The uncertain plan is always exact, and a search's gap would be mistaken for the worth of a strategy.
  method: studyFields.method.unwrap().default('EXACT'),
  uncertainty: uncertaintySchema.prefault({}),
  redispatchEveryHours: redispatchHoursSchema.default(DEFAULT_REDISPATCH_HOURS),
  localTime: localTimeSchema.optional(),
  bidding: bidSchema({}).optional(),
});
export type StrategyStudyInput = z.input<typeof strategyStudySchema>;

/** A fixed position is a curve of one point for the forecast alone, so both keep the exchange's step and the gate. */
function waysBeforeAuction(settings: NonNullable<z.output<typeof strategyStudySchema>['bidding']>): Way[] {
  const curves = { ...(splitBid(settings) as Partial<DispatchOptions>), trial: {}, asOf: undefined };
  const fixed = {
    uncertainty: uncertaintySchema.parse({ trajectories: 1 }),
    bidding: { ...curves.bidding!, pricePoints: [0] },
  };
  return [
    ['FIXED_POSITION', 'Fixed position before the auction', { ...curves, ...fixed }],
    ['BID_CURVES', 'Bid curves', curves],
  ];
}

/** Plans past days in several ways, each day from the scenario's own initial state, and settles them all by one rule. */
export function startStrategyStudy(context: Context, given: StrategyStudyInput): Promise<Study> {
  const input = parseInput(strategyStudySchema, given);
  const { balancing, unservedEnergyPrice, uncertainty, redispatchEveryHours, localTime, bidding } = input;
  const onKnownPrices: Way[] = [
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
    // Where only prices are in doubt, as for a battery, the ways that differ in their other forecasts are all one.
    const doubtsOnlyPrices = bidding && !listAssets(plant.assets).some(isUncertain);
    const strategies: Way[] = doubtsOnlyPrices ? [['FORECAST', 'Forecast', { trial: {} }]] : onKnownPrices;
    return [...strategies, ...(bidding ? waysBeforeAuction(bidding) : [])].map(([strategy, label, options]) => ({
      ...{ strategy, label, plant },
      optionsOn: (day) => ({ balancing, unservedEnergyPrice, asOf: asOf(day), ...options }),
    }));
  });
}
