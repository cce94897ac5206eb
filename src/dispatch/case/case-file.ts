import { z } from 'zod';
import { parseInput, strictObject, textSchema, timeZoneSchema } from '../../core/validation.js';
import { checkAssetReferences } from './asset-references.js';
import { CASE_LIMITS, checkLengths, checkSize, checkTrajectories } from './case-rules.js';
import { instant, numberOrArray } from './fields.js';
import { gasUnitSchema } from './gas-unit.js';
import { gridSchema } from './grid.js';
import { hvdcLinkSchema } from './hvdc-link.js';
import { interruptibleLoadSchema } from './interruptible-load.js';
import { loadSchema } from './load.js';
import { renewablePlantSchema } from './renewable-plant.js';
import { storageUnitSchema } from './storage-unit.js';
import { riskSchema, trajectorySchema } from './uncertainty.js';

const STEP_RULE = `must be a whole number from ${CASE_LIMITS.minStepMinutes} to ${CASE_LIMITS.maxStepMinutes}`;

const caseFieldsSchema = strictObject({
  formatVersion: z.literal(1, 'must be 1, the only version that this release reads'),
  name: textSchema(500),
  currency: textSchema(20).min(1, 'must not be empty'),
  start: instant,
  timeZone: timeZoneSchema.optional(),
  stepMinutes: z.int(STEP_RULE).min(CASE_LIMITS.minStepMinutes, STEP_RULE).max(CASE_LIMITS.maxStepMinutes, STEP_RULE),
  periods: z.int().min(1),
  grid: gridSchema(numberOrArray).optional(),
  loads: z.array(loadSchema(numberOrArray)).default([]),
  gasUnits: z.array(gasUnitSchema(numberOrArray)).default([]),
  windFarms: z.array(renewablePlantSchema(numberOrArray)).default([]),
  pvPlants: z.array(renewablePlantSchema(numberOrArray)).default([]),
  hvdcLinks: z.array(hvdcLinkSchema(numberOrArray)).default([]),
  storageUnits: z.array(storageUnitSchema()).default([]),
  interruptibleLoads: z.array(interruptibleLoadSchema(numberOrArray)).default([]),
  trajectories: z.array(trajectorySchema).min(1).max(CASE_LIMITS.maxTrajectories).optional(),
  risk: riskSchema.optional(),
});

const caseSchema = caseFieldsSchema.superRefine((caseFile, context) => {
  checkSize(caseFile, context);
  checkLengths(caseFile, context);
  checkAssetReferences(caseFile, context);
  checkTrajectories(caseFile, context);
});

/** A checked case with its defaults filled in. It is itself a valid case file. */
export type CaseFile = z.output<typeof caseSchema>;
/** A case as it may be written. */
export type CaseInput = z.input<typeof caseSchema>;
export type CaseGrid = NonNullable<CaseFile['grid']>;
export type CaseGasUnit = CaseFile['gasUnits'][number];
export type CaseRenewablePlant = CaseFile['windFarms'][number];
export type CaseHvdcLink = CaseFile['hvdcLinks'][number];
export type CaseStorageUnit = CaseFile['storageUnits'][number];
export type CaseInterruptibleLoad = CaseFile['interruptibleLoads'][number];
export type CaseTrajectory = NonNullable<CaseFile['trajectories']>[number];

/** Throws a UserError that names each field at fault. */
export function parseCase(input: unknown): CaseFile {
  return parseInput(caseSchema, input);
}
