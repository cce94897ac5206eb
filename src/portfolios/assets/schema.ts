import { z } from 'zod';
import { strictObject, textSchema } from '../../core/validation.js';
import { assetsShape, checkAssetReferences, type AssetList, type CheckedAssets } from '../../dispatch/index.js';
import { profileSchema, type ConstantProfile, type Profile } from './profile.js';

export const nameSchema = textSchema(200).min(1, 'must not be empty');

type Unnamed = CheckedAssets<Profile>;
type Named<Asset> = Asset & { name?: string };
export type Assets = { grid?: Named<Unnamed['grid']> } & { [List in AssetList]: Named<Unnamed[List][number]>[] };

/** The assets of a case file, under the same rules, with names, and with profiles in place of arrays. */
export const assetsSchema = strictObject(
  assetsShape<Assets, Assets>({
    profile: profileSchema,
    stated: (profile) => (profile as Partial<ConstantProfile> | undefined)?.constant,
    extra: { name: nameSchema.optional() },
    runOnly: z.never('describes one run, not a stored asset; remove it'),
  }),
).superRefine(checkAssetReferences);
