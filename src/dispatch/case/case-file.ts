import { z } from 'zod';
import { parseInput, strictObject, textSchema, timeZoneSchema } from '../../core/validation.js';
import { assetsShape, type CheckedAssets, type WrittenAssets } from '../assets/kinds.js';
import { instant, numberOrArray } from '../fields/rules.js';
import { checkAssetReferences } from './asset-references.js';
import { CASE_LIMITS, checkBidding, checkLengths, checkSize, checkTrajectories } from './case-rules.js';
import { biddingSchema, riskSchema, trajectorySchema } from './uncertainty.js';

const STEP_RULE = `must be a whole number from ${CASE_LIMITS.minStepMinutes} to ${CASE_LIMITS.maxStepMinutes}`;

const caseFieldsSchema = strictObject({
  formatVersion: z.literal(1, 'must be 1, the only version that this release reads'),
  name: textSchema(500),
  currency: textSchema(20).min(1, 'must not be empty'),
  start: instant,
  timeZone: timeZoneSchema.optional(),
  stepMinutes: z.int(STEP_RULE).min(CASE_LIMITS.minStepMinutes, STEP_RULE).max(CASE_LIMITS.maxStepMinutes, STEP_RULE),
  periods: z.int().min(1),
  ...assetsShape<CheckedAssets, WrittenAssets>({ profile: numberOrArray, stated: (numbers) => numbers }),
  trajectories: z.array(trajectorySchema).min(1).max(CASE_LIMITS.maxTrajectories).optional(),
  risk: riskSchema.optional(),
  bidding: biddingSchema.optional(),
});

const caseSchema = caseFieldsSchema.superRefine((caseFile, context) => {
  checkSize(caseFile, context);
  checkLengths(caseFile, context);
  checkAssetReferences(caseFile, context);
  checkTrajectories(caseFile, context);
  checkBidding(caseFile, context);
});

/** A checked case with its defaults filled in. It is itself a valid case file. */
export type CaseFile = z.output<typeof caseSchema>;
/** A case as it may be written. */
export type CaseInput = z.input<typeof caseSchema>;
export type CaseTrajectory = NonNullable<CaseFile['trajectories']>[number];

/** Throws a UserError that names each field at fault. */
export function parseCase(input: unknown): CaseFile {
  return parseInput(caseSchema, input);
}
