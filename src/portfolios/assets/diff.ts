import type { AssetKind } from '../../platform/database.js';
import { entriesByKey, isFields, isSame, type AssetEntry, type Fields } from './entries.js';
import type { Assets } from './schema.js';

export interface FieldChange {
  /** A path such as `commitment.minUpHours`. */
  field: string;
  before: unknown;
  after: unknown;
}

export interface AssetChange {
  key: string;
  kind: AssetKind;
  change: 'ADDED' | 'REMOVED' | 'CHANGED';
  fields: FieldChange[];
}

export function fieldChanges(before: Fields, after: Fields, prefix = ''): FieldChange[] {
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((name) => {
    const [old, current] = [before[name], after[name]];
    if (isSame(old, current)) return [];
    if (!isFields(old) && !isFields(current)) {
      return [{ field: prefix + name, before: old ?? null, after: current ?? null }];
    }
    return fieldChanges(isFields(old) ? old : {}, isFields(current) ? current : {}, `${prefix}${name}.`);
  });
}

/** Field by field. A key that changed its kind shows as one asset removed and one added. */
export function diffAssets(before: Assets, after: Assets): AssetChange[] {
  const [old, current] = [entriesByKey(before), entriesByKey(after)];
  const twin = (entries: Map<string, AssetEntry>, { key, kind }: AssetEntry) =>
    entries.get(key)?.kind === kind ? entries.get(key) : undefined;
  const removed = [...old.values()]
    .filter((entry) => !twin(current, entry))
    .map(({ key, kind, fields }): AssetChange => ({ key, kind, change: 'REMOVED', fields: fieldChanges(fields, {}) }));
  const others = [...current.values()].map((entry): AssetChange => {
    const earlier = twin(old, entry);
    const fields = fieldChanges(earlier?.fields ?? {}, entry.fields);
    return { key: entry.key, kind: entry.kind, change: earlier ? 'CHANGED' : 'ADDED', fields };
  });
  return [...removed, ...others.filter((change) => change.fields.length > 0)];
}
