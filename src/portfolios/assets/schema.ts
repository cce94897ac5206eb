import { z } from 'zod';
import { strictObject, textSchema } from '../../core/validation.js';
import {
  checkAssetReferences,
  gasUnitSchema,
  gridSchema,
  hvdcLinkSchema,
  interruptibleLoadSchema,
  loadSchema,
  renewablePlantSchema,
  storageUnitSchema,
} from '../../dispatch/index.js';
import { profileSchema } from './profile.js';

export const nameSchema = textSchema(200).min(1, 'must not be empty');

const named = { name: nameSchema.optional() };
const runOnly = z.never('describes one run, not a stored asset; remove it').optional();

const plantSchema = renewablePlantSchema(profileSchema)
  .safeExtend(named)
  .superRefine(({ availableMw, capacityMw }, context) => {
    if (!('constant' in availableMw) || availableMw.constant <= capacityMw) return;
    const message = `${availableMw.constant} is above capacityMw ${capacityMw}`;
    context.addIssue({ code: 'custom', path: ['availableMw'], message });
  });

/** The assets of a case file, under the same rules, with names, and with profiles in place of arrays. */
export const assetsSchema = strictObject({
  grid: gridSchema(profileSchema)
    .safeExtend({ ...named, positionMw: runOnly })
    .optional(),
  loads: z.array(loadSchema(profileSchema).safeExtend(named)).default([]),
  gasUnits: z.array(gasUnitSchema(profileSchema).safeExtend(named)).default([]),
  windFarms: z.array(plantSchema).default([]),
  pvPlants: z.array(plantSchema).default([]),
  hvdcLinks: z.array(hvdcLinkSchema(profileSchema).safeExtend(named)).default([]),
  storageUnits: z.array(storageUnitSchema().safeExtend(named)).default([]),
  interruptibleLoads: z
    .array(interruptibleLoadSchema(profileSchema).safeExtend({ ...named, interruptedTodayMwh: runOnly }))
    .default([]),
}).superRefine(checkAssetReferences);

export type Assets = z.output<typeof assetsSchema>;
