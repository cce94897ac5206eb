import type { ProfileField } from '../../dispatch/index.js';
import type { SeriesProfile } from './profile.js';

const CURRENCY_SIGNS: Record<string, string> = { '€': 'EUR', '£': 'GBP' };
const SHARE_UNITS = ['', '1', '-', 'pu', 'p.u.', 'share'];

/**
 * Why a series in this unit cannot drive the field, if so. A scale other than 1 is taken as the caller's own
 * conversion; without one, kW would be read as MW.
 */
export function unitMismatch(
  field: ProfileField,
  profile: SeriesProfile,
  series: { key: string; unit: string },
  currency: string,
): string | undefined {
  const needed = field.unit.replace('¤', currency);
  const plain = (unit: string) =>
    unit
      .replace(/\s/g, '')
      .replace(/[€£]/, (sign) => CURRENCY_SIGNS[sign]!)
      .toLowerCase()
      .replace('/mw/h', '/mwh');
  if (profile.scale !== 1 || [plain(needed), ...SHARE_UNITS].includes(plain(series.unit))) return undefined;
  return `needs ${needed}, but series "${series.key}" is in ${series.unit}; use a series in ${needed}, or convert with scale`;
}
