import type { z } from 'zod';
import type { Checked, Kind, Planned, ProfileField, Written } from '../fields/declaration.js';
import type { PerPeriodValue } from '../fields/rules.js';
import { kindSchema, type AssetForm } from '../fields/schema.js';
import { gasUnit } from './gas/fields.js';
import { gridConnection } from './grid/fields.js';
import { interruptibleLoad } from './interruptible/fields.js';
import { load } from './load/fields.js';
import { hvdcLink, site } from './place/fields.js';
import { pvPlant, windFarm } from './renewable/fields.js';
import { shiftableLoad } from './shiftable/fields.js';
import { reserveProduct } from './reserve/fields.js';
import { storageUnit } from './storage/fields.js';

/** The declaration of every kind, by the slot that holds its assets in a case. It knows no physics. */
export const ASSET_KINDS = {
  grid: gridConnection,
  loads: load,
  gasUnits: gasUnit,
  windFarms: windFarm,
  pvPlants: pvPlant,
  hvdcLinks: hvdcLink,
  storageUnits: storageUnit,
  interruptibleLoads: interruptibleLoad,
  shiftableLoads: shiftableLoad,
  sites: site,
  reserveProducts: reserveProduct,
} as const satisfies Record<string, Kind>;

type Kinds = typeof ASSET_KINDS;
export type AssetSlot = keyof Kinds;
export type AssetList = Exclude<AssetSlot, 'grid'>;
export type KindName = Kinds[AssetSlot]['name'];
export type SlottedKind = Kind & { slot: AssetSlot; name: KindName };

export type CheckedAssets<Profile = PerPeriodValue> = { grid?: Checked<Kinds['grid'], Profile> } & {
  [List in AssetList]: Checked<Kinds[List], Profile>[];
};
export type WrittenAssets = { grid?: Written<Kinds['grid']> } & { [List in AssetList]?: Written<Kinds[List]>[] };
export type PlannedAssets = { grid?: Planned<Kinds['grid']> } & { [List in AssetList]: Planned<Kinds[List]>[] };

export const KINDS = Object.entries(ASSET_KINDS).map(([slot, kind]) => ({ ...kind, slot }) as SlottedKind);
export const ASSET_LISTS = KINDS.flatMap(({ slot }) => (slot === 'grid' ? [] : slot));

export const kindNamed = (name: KindName) => KINDS.find((kind) => kind.name === name)!;

/** The declaration of a field that is known to be a profile. */
export const fieldOf = (kind: KindName, field: string) => kindNamed(kind).fields[field] as ProfileField;

export interface ListedAsset {
  kind: SlottedKind;
  key: string;
  values: Record<string, unknown>;
  path: PropertyKey[];
}

/** The assets of a case, a scenario or a schedule in one list, in the order of their kinds. */
export function listAssets(assets: Partial<Record<AssetSlot, object>>, kinds = KINDS): ListedAsset[] {
  return kinds.flatMap((kind) => {
    const { slot, onlyKey } = kind;
    return ([assets[slot] ?? []].flat() as ListedAsset['values'][]).map((values, index) => ({
      kind,
      values,
      key: onlyKey ?? (values.key as string),
      path: onlyKey ? [slot] : [slot, index],
    }));
  });
}

/** The reverse: each asset's values in the slot of its kind, under its key. */
export function slotAssets(assets: readonly Omit<ListedAsset, 'path'>[]): Partial<Record<AssetSlot, object>> {
  return Object.fromEntries(
    KINDS.flatMap(({ slot, onlyKey }): [AssetSlot, object][] => {
      const own = assets.filter(({ kind }) => kind.slot === slot);
      return onlyKey
        ? own.map(({ values }) => [slot, values])
        : [[slot, own.map(({ key, values }) => ({ key, ...values }))]];
    }),
  );
}

type AssetsShape<Output extends CheckedAssets<unknown>, Input extends Partial<Record<AssetSlot, unknown>>> = {
  grid: z.ZodOptional<z.ZodType<NonNullable<Output['grid']>, NonNullable<Input['grid']>>>;
} & { [List in AssetList]: z.ZodDefault<z.ZodType<Output[List], NonNullable<Input[List]>>> };

/** The schemas of all slots. They are built in a loop, so the caller names the types that the declarations give. */
export function assetsShape<Output extends CheckedAssets<unknown>, Input extends Partial<Record<AssetSlot, unknown>>>(
  form: AssetForm,
) {
  return Object.fromEntries(KINDS.map((kind) => [kind.slot, kindSchema(kind, form)])) as AssetsShape<Output, Input>;
}
