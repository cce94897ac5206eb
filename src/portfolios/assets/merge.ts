import { assetsFromEntries, entriesByKey, isFields, isSame, type AssetEntry, type Fields } from './entries.js';
import { isProfile } from './profile.js';
import type { Assets } from './schema.js';

export const MERGE_SIDES = ['FORK', 'PARENT'] as const;
export type MergeSide = (typeof MERGE_SIDES)[number];

interface Sides<Value> {
  base: Value;
  fork: Value;
  parent: Value;
}

export interface MergeConflict extends Sides<unknown> {
  asset: string;
  /** Null where the whole asset is at stake: one side removed it or gave its key to another kind. */
  field: string | null;
}

/** Merges one value three ways; `descend` decides where both sides changed it differently. */
function pick<Value>({ base, fork, parent }: Sides<Value>, descend: () => Value): Value {
  if (isSame(fork, parent) || isSame(base, parent)) return fork;
  return isSame(base, fork) ? parent : descend();
}

/** A profile merges as one value, since its scale only fits its series. The result is not validated yet. */
export function mergeAssets(sides: Sides<Assets>, resolve: (conflict: MergeConflict) => MergeSide): Assets {
  const mergeFields = (asset: string, { base, fork, parent }: Sides<Fields>, prefix: string): Fields => {
    const merged = Object.keys({ ...base, ...fork, ...parent }).map((name): [string, unknown] => {
      const values = { base: base[name], fork: fork[name], parent: parent[name] };
      const value = pick(values, () => {
        if (isFields(values.fork) && isFields(values.parent) && !isProfile(values.fork)) {
          const nested = { base: isFields(values.base) ? values.base : {}, fork: values.fork, parent: values.parent };
          return mergeFields(asset, nested, `${prefix}${name}.`);
        }
        return resolve({ asset, field: prefix + name, ...values }) === 'FORK' ? values.fork : values.parent;
      });
      return [name, value];
    });
    return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
  };

  const mergeEntry = (asset: string, { base, fork, parent }: Sides<AssetEntry | undefined>) =>
    pick({ base, fork, parent }, () => {
      if (fork && parent?.kind === fork.kind) {
        const fields = { base: base?.kind === fork.kind ? base.fields : {}, fork: fork.fields, parent: parent.fields };
        return { ...fork, fields: mergeFields(asset, fields, '') };
      }
      const conflict = { asset, field: null, base: base?.fields, fork: fork?.fields, parent: parent?.fields };
      return resolve(conflict) === 'FORK' ? fork : parent;
    });

  const [base, fork, parent] = [entriesByKey(sides.base), entriesByKey(sides.fork), entriesByKey(sides.parent)];
  return assetsFromEntries(
    [...new Set([...fork.keys(), ...parent.keys()])].flatMap(
      (key) => mergeEntry(key, { base: base.get(key), fork: fork.get(key), parent: parent.get(key) }) ?? [],
    ),
  );
}
