import { closest } from 'fastest-levenshtein';
import { userError } from '../../core/errors.js';
import { ASSET_LISTS } from '../../dispatch/index.js';
import {
  applyAssetChanges,
  assetEntries,
  isFields,
  isProfile,
  KIND_OF_LIST,
  type AssetEntry,
  type Assets,
  type Fields,
} from '../../portfolios/index.js';

/** One number that a study sets on some assets, in place of what the scenario has. */
export interface Parameter {
  assets: string[];
  /** A path such as `capacityMwh`, `commitment.startupCost` or `availableMw.scale`. */
  field: string;
  value: number;
}

export function describeParameter({ assets, field, value }: Parameter): string {
  return `${assets.join(', ')}: ${field} = ${value}`;
}

/** A patch for `applyAssetChanges`, which then judges whether the asset has such a field and may take the value. */
function patchOf({ key, fields }: AssetEntry, { field, value }: Parameter): Fields {
  const [name = '', part] = field.split('.');
  const current = fields[name];
  if (part !== undefined) return { [name]: { ...(isFields(current) && current), [part]: value } };
  if (isProfile(current) && 'series' in current) {
    const message = `${name} of "${key}" follows series "${current.series}"; vary ${name}.scale or ${name}.offset.`;
    throw userError('INVALID_INPUT', message);
  }
  return { [name]: value };
}

export function applyParameter(assets: Assets, parameter: Parameter | undefined): Assets {
  if (!parameter) return assets;
  const entries = assetEntries(assets);
  const patches: Fields = {};
  for (const key of parameter.assets) {
    const entry = entries.find((candidate) => candidate.key === key);
    if (!entry) {
      const keys = entries.map((candidate) => candidate.key);
      throw userError(
        'NOT_FOUND',
        `there is no asset "${key}"${keys[0] ? `; did you mean "${closest(key, keys)}"?` : '.'}`,
      );
    }
    const list = ASSET_LISTS.find((name) => KIND_OF_LIST[name] === entry.kind);
    const patch = patchOf(entry, parameter);
    if (list) patches[list] = [...((patches[list] ?? []) as Fields[]), { key, ...patch }];
    else patches.grid = patch;
  }
  return applyAssetChanges(assets, { assets: patches });
}

/** A sweep that is valid, but likely not the one that was meant. */
export function parameterWarnings(assets: Assets, parameter: Parameter | undefined): string[] {
  if (parameter?.field !== 'capacityMw') return [];
  return [...assets.windFarms, ...assets.pvPlants]
    .filter(({ key }) => parameter.assets.includes(key))
    .map(({ key }) => `capacityMw of "${key}" only caps its availableMw, which was not scaled with it.`);
}
