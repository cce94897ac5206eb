import { closest } from 'fastest-levenshtein';
import { userError } from '../../core/errors.js';
import { kindNamed, listAssets, slotAssets } from '../../dispatch/index.js';
import {
  applyAssetChanges,
  assetEntries,
  isFields,
  isProfile,
  type AssetChanges,
  type AssetEntry,
  type Assets,
  type Fields,
} from '../../portfolios/index.js';

/** One number that a study sets on some assets, in place of what the scenario has. */
export interface Parameter {
  assets: string[];
  /** A path such as `capacityMwh`, `commitment.startupCost`, `costCurve[1].costPerHour` or `availableMw.scale`. */
  field: string;
  value: number;
}

export function describeParameter({ assets, field, value }: Parameter): string {
  return `${assets.join(', ')}: ${field} = ${value}`;
}

/** A copy with the value at the path. */
function withValue(holder: unknown, [step, ...rest]: string[], value: number, key: string): unknown {
  if (step === undefined) return value;
  if (!/^\d+$/.test(step)) {
    const fields = isFields(holder) ? holder : {};
    return { ...fields, [step]: withValue(fields[step], rest, value, key) };
  }
  const items: unknown[] = Array.isArray(holder) ? holder : [];
  if (Number(step) < items.length) return items.with(Number(step), withValue(items[Number(step)], rest, value, key));
  throw userError(
    'INVALID_INPUT',
    `"${key}" has ${items.length} items in that list, counted from 0, so none is [${step}].`,
  );
}

/** A patch for `applyAssetChanges`, which then judges whether the asset has such a field and may take the value. */
function patchOf({ key, fields }: AssetEntry, { field, value }: Parameter): Fields {
  const [name = '', ...path] = field.replace(/\[(\d+)\]/g, '.$1').split('.');
  const current = fields[name];
  if (path.length > 0) return { [name]: withValue(current, path, value, key) };
  if (isProfile(current) && 'series' in current) {
    const message = `${name} of "${key}" follows series "${current.series}"; vary ${name}.scale or ${name}.offset.`;
    throw userError('INVALID_INPUT', message);
  }
  if (isProfile(current) && 'weekly' in current) {
    const message = `${name} of "${key}" is a weekly pattern; vary ${name}.otherwise or ${name}.weekly[0].value.`;
    throw userError('INVALID_INPUT', message);
  }
  return { [name]: value };
}

export function applyParameter(assets: Assets, parameter: Parameter | undefined): Assets {
  if (!parameter) return assets;
  const entries = assetEntries(assets);
  const patches = parameter.assets.map((key) => {
    const entry = entries.find((candidate) => candidate.key === key);
    if (!entry) {
      const keys = entries.map((candidate) => candidate.key);
      throw userError(
        'NOT_FOUND',
        `there is no asset "${key}"${keys[0] ? `; did you mean "${closest(key, keys)}"?` : '.'}`,
      );
    }
    return { kind: kindNamed(entry.kind), key, values: patchOf(entry, parameter) };
  });
  return applyAssetChanges(assets, { assets: slotAssets(patches) as AssetChanges['assets'] });
}

/** A sweep that is valid, but likely not the one that was meant. */
export function parameterWarnings(assets: Assets, parameter: Parameter | undefined): string[] {
  const swept = listAssets(assets).filter(({ key }) => parameter?.assets.includes(key));
  return swept.flatMap(({ kind, key }) =>
    Object.entries(kind.fields)
      .filter(([, field]) => field.type === 'profile' && field.atMost === parameter!.field)
      .map(([name]) => `${parameter!.field} of "${key}" only caps its ${name}, which was not scaled with it.`),
  );
}
