import type { Problem } from '../api/client.js';
import { Refusal } from '../api/requests.js';
import type { Values } from '../ui/form.js';
import { readAsset } from './asset-inputs.js';
import type { Assets } from './fragments.js';
import { allAssets, type Asset, type Kind } from './kinds.js';

/** One asset's part of a new version: it is added where there is no `asset`, and else changed or removed. */
export interface Edit {
  kind: Kind;
  asset?: Asset;
  removes?: boolean;
  /** The key that a new asset has so far. */
  typedKey?: string;
  /** Begins the names of its inputs, to keep them apart from those of the form's other assets. */
  prefix: string;
}

export function editTitle({ kind, asset, removes }: Omit<Edit, 'prefix'>): string {
  return asset ? `${removes ? 'Remove' : 'Edit'} ${asset.name ?? asset.key}` : `New asset: ${kind.one}`;
}

/** The edits as `scenarioUpdate` takes them, and a way to bring its problems to the inputs that they concern. */
export function readEdits(values: Values, edits: readonly Edit[], stored: Assets, zone: string) {
  const removeAssets = edits.flatMap(({ asset, removes }) => (removes ? asset!.key : []));
  const taken = new Set(allAssets(stored).flatMap(({ key }) => (removeAssets.includes(key) ? [] : key)));
  const assets: Record<string, object> = {};
  const prefixOfPath = new Map<string, string>();
  for (const { kind, asset, prefix } of edits.filter(({ removes }) => !removes)) {
    const key = asset?.key ?? kind.onlyKey ?? values.required(`${prefix}key`);
    if (!asset && taken.has(key))
      throw new Refusal([{ field: `${prefix}key`, message: 'Another asset has this key.' }]);
    taken.add(key);
    const fields = {
      name: values.text(`${prefix}name`) ?? null,
      ...readAsset(values, kind.fields, asset, zone, prefix),
    };
    const list = (assets[kind.slot] ?? []) as object[];
    assets[kind.slot] = kind.onlyKey ? fields : [...list, { key, ...fields }];
    prefixOfPath.set(`assets.${kind.slot}${kind.onlyKey ? '' : `[${list.length}]`}.`, prefix);
  }
  function locate({ field, message }: Problem): Problem {
    if (!field?.startsWith('assets.')) return { field, message };
    const found = [...prefixOfPath].find(([path]) => field.startsWith(path));
    if (!found) return { message };
    const [path, prefix] = found;
    return { field: prefix + field.slice(path.length), message };
  }
  return { changes: { assets, removeAssets }, locate };
}
