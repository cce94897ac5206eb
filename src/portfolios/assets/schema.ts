import { z } from 'zod';
import { strictObject, textSchema } from '../../core/validation.js';
import { assetsShape, checkAssetReferences, type AssetList, type CheckedAssets } from '../../dispatch/index.js';
import { isProfile, profileSchema, type Profile } from './profile.js';

export const nameSchema = textSchema(200).min(1, 'must not be empty');

type Unnamed = CheckedAssets<Profile>;
type Named<Asset> = Asset & { name?: string };
export type Assets = { grid?: Named<Unnamed['grid']> } & { [List in AssetList]: Named<Unnamed[List][number]>[] };

function highestStated(profile: Profile): number | undefined {
  if ('weekly' in profile) return Math.max(profile.otherwise, ...profile.weekly.map(({ value }) => value));
  return 'constant' in profile ? profile.constant : undefined;
}

/** The assets of a case file, under the same rules, with names, and with profiles in place of arrays. */
export const assetsSchema = strictObject(
  assetsShape<Assets, Assets>({
    profile: profileSchema,
    stated: (profile) => (isProfile(profile) ? highestStated(profile) : undefined),
    extra: { name: nameSchema.optional() },
    runOnly: z.never('describes one run, not a stored asset; remove it'),
  }),
).superRefine(checkAssetReferences);
