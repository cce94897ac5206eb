import type { Schema } from '../schema/graphql.js';
import { COLORS } from '../charts/colors.js';
import { DECLARED_KINDS } from '../generated/asset-kinds.js';

type Declared = (typeof DECLARED_KINDS)[number];
type Color = keyof typeof COLORS;

/** These types say what the console can show. The server's declarations of the kinds must fit them. */
export interface AssetField {
  name: string;
  type: 'number' | 'profile' | 'flag' | 'time' | 'reference' | 'references' | 'choice' | 'list' | 'group';
  label: string;
  /** `¤` stands for the portfolio's currency. */
  unit?: string;
  meaning: string;
  /** What holds if it is left out. Without this it is required. */
  byDefault?: string;
  one?: string;
  to?: string;
  among?: readonly string[];
  /** Each value with its meaning. */
  choices?: Readonly<Record<string, string>>;
  fields?: readonly AssetField[];
}

export interface Flow {
  role: 'supply' | 'draw' | 'demand' | 'unused';
  total: Extract<Declared['quantities'][number], { flow: object }>['flow']['total'];
  label: string;
  color?: Color;
  reversed?: { label: string; color: Color };
}

export interface Quantity {
  name: string;
  label: string;
  unit: string;
  flow?: Flow;
  drawnAs?: 'bar' | 'step';
}

export interface Kind extends Pick<Declared, 'name' | 'slot' | 'one' | 'many' | 'short'> {
  color: string;
  onlyKey?: string;
  fields: readonly AssetField[];
  quantities: readonly Quantity[];
  /** What can be measured of such an asset at the start of a run. */
  state: readonly Exclude<keyof Schema<'AssetStateInput'>, 'key' | 'deadlines'>[];
  gauge?: { title: string; used: string; capacity: string; initial?: string };
}

export type Asset = { key: string; name?: string | null } & Record<string, unknown>;

/** A scenario's assets, or their plans. */
type Slots = Record<Kind['slot'], object | null>;

export const KINDS = DECLARED_KINDS.map((kind): Kind => ({ ...kind, color: COLORS[kind.color] }));
export const flowsOf = (kind: Kind) => kind.quantities.flatMap(({ flow }) => flow ?? []);

export const kindOf = (name: Schema<'AssetKind'>) => KINDS.find((kind) => kind.name === name)!;
export const unitOf = ({ unit }: AssetField, currency: string) =>
  unit === 'share' ? '0–1' : unit?.replace('¤', currency);

export function labelWithUnit(field: AssetField, currency?: string): string {
  return field.unit && currency ? `${field.label} (${unitOf(field, currency)})` : field.label;
}

export function assetsOf(assets: Slots, { slot, onlyKey }: Kind): Asset[] {
  return [assets[slot] ?? []].flat().map((asset) => ({ key: onlyKey, ...asset }) as Asset);
}

export function allAssets(assets: Slots) {
  return KINDS.flatMap((kind) =>
    assetsOf(assets, kind).map((asset) => ({ kind, asset, key: asset.key, name: asset.name ?? asset.key })),
  );
}

/** A path such as `buyPrice.offset` in the words of the asset's form; with a currency, also with its unit. */
export function fieldLabel(holder: Pick<AssetField, 'fields'>, path: string, currency?: string): string {
  const [first, ...rest] = path.split('.');
  const [name, item] = first!.split(/[[\]]/);
  const field = holder.fields?.find((each) => each.name === name);
  if (!field) return path;
  if (rest.length === 0 || rest[0] === 'constant') return labelWithUnit(field, currency);
  const inner = field.fields && fieldLabel(field, rest.join('.'), currency);
  if (inner) return item ? `${field.label} ${Number(item) + 1}: ${inner}` : inner;
  return `${field.label}: ${rest.join(' ')}`;
}
