import { z } from 'zod';
import { strictObject } from '../../core/validation.js';
import {
  assetStateSchema,
  BALANCING_RULES,
  biddingOptionsSchema,
  CASE_LIMITS,
  riskSchema,
  type AssetState,
  type BalancingRule,
} from '../../dispatch/index.js';
import { LIMITS } from '../../platform/limits.js';
import type { PinnedClearing } from './after-auction.js';
import { beforeAuctionSchema } from './before-auction.js';

export const DEFAULT_TRAJECTORIES = 20;

export const uncertaintySchema = strictObject({
  trajectories: z.int().min(1).max(CASE_LIMITS.maxTrajectories).default(DEFAULT_TRAJECTORIES),
  ...riskSchema.shape,
});
export type UncertaintyOptions = z.output<typeof uncertaintySchema>;

export const redispatchHoursSchema = z.int().min(1).max(12);

/** How a run is planned and settled, whatever its day. */
export const planningShape = {
  uncertainty: uncertaintySchema.optional(),
  balancing: z.enum(BALANCING_RULES).optional(),
  unservedEnergyPrice: z.number().gt(0, 'must be above 0').max(1e9).optional(),
};

/** The part of a dispatch's input that is about operating the plant. */
export const operationOptionsShape = {
  ...planningShape,
  parentRunId: z.string().optional(),
  state: z.array(assetStateSchema).max(LIMITS.assets).optional(),
  positionMw: z.array(z.number().min(-1e7).max(1e7)).max(LIMITS.periods).optional(),
  clearingId: z.string().optional(),
  beforeAuction: beforeAuctionSchema.optional(),
  /** Needs `beforeAuction` and `uncertainty`. */
  bidding: biddingOptionsSchema.optional(),
  /** Set by a study of pooling alone. */
  pooling: z.literal(true).optional(),
  /** Set by a strategy study alone. */
  trial: strictObject({
    persistence: z.boolean().optional(),
    redispatchEveryHours: redispatchHoursSchema.optional(),
  }).optional(),
};
export type OperationOptions = z.output<z.ZodObject<typeof operationOptionsShape>>;

/** What a run keeps of those options. What it takes from its parent is copied in, so that it stands alone. */
export interface PinnedOperations extends Omit<OperationOptions, 'balancing' | 'clearingId'> {
  balancing: BalancingRule;
  clearing?: PinnedClearing;
  /** The parent's planned state at the start; `state` overrides it. */
  carriedState?: AssetState[];
  /** The imbalance prices follow series that were not known in time. */
  omitsImbalancePrices?: boolean;
}
