import type { Checked, Fields, ListField } from './declaration.js';
import { cost, instantMs, price, quantity, reject } from './rules.js';

// What many declarations begin with.
export const power = { type: 'number', rule: quantity, unit: 'MW' } as const;
export const powerLimit = { ...power, type: 'profile', tighter: 'lower', forecastAs: 'LOAD' } as const;
export const costPerMwh = { type: 'number', rule: cost, unit: '¤/MWh' } as const;
export const priceProfile = {
  type: 'profile',
  rule: price,
  unit: '¤/MWh',
  tighter: null,
  forecastAs: 'PRICE',
} as const;
export const decidedPower = { from: 'decision', unit: 'MW' } as const;
export const measuredPower = { from: 'measure', unit: 'MW' } as const;

export const outages = {
  type: 'list',
  typeName: 'Outage',
  label: 'Outages',
  one: 'an outage',
  meaning: 'Planned time out of service. Every period that overlaps it is out.',
  absent: 'none',
  maxLength: 1000,
  fields: {
    start: { type: 'time', label: 'From', meaning: 'When the asset goes out of service.' },
    end: { type: 'time', label: 'Until', meaning: 'When it is back.' },
  },
  check({ start, end }, context) {
    if (instantMs(String(end)) <= instantMs(String(start)))
      reject(context, 'end', 'must be after the start of the outage');
  },
} as const satisfies ListField;

export type Outage = Checked<typeof outages>;

const place = { type: 'reference', absent: 'none' } as const;

/** Lets a kind's assets stand behind a site or a link. */
export const placement = {
  site: { ...place, to: 'sites', label: 'Site', meaning: 'Key of the site that it stands behind.' },
  hvdcLink: {
    ...place,
    to: 'hvdcLinks',
    label: 'HVDC link',
    meaning: 'Key of the HVDC link that it stands behind, in place of a site.',
  },
} as const satisfies Fields;

export const placeKeyOf = (asset: Record<string, unknown>) => (asset.site ?? asset.hvdcLink) as string | undefined;

const ramp = { type: 'number', rule: quantity, unit: 'MW/h', absent: 'no limit' } as const;

export const ramps = {
  rampUpMwPerHour: { ...ramp, label: 'Ramp up', meaning: 'Fastest rise.' },
  rampDownMwPerHour: { ...ramp, label: 'Ramp down', meaning: 'Fastest fall.' },
  initialMw: {
    ...power,
    label: 'Initial power',
    absent: 'none',
    meaning: 'Power just before the first period. Without it no ramp limits that period.',
  },
} as const satisfies Fields;
