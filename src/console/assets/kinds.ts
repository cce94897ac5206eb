import type { Schema } from '../api/graphql.js';
import { COLORS } from '../charts/colors.js';
import type { Assets } from './fragments.js';

export interface AssetField {
  name: string;
  label: string;
  /** `¤` stands for the portfolio's currency. */
  unit?: string;
  type: 'number' | 'profile' | 'flag' | 'link' | 'outages' | 'group';
  required?: boolean;
  fields?: AssetField[];
}

export interface Kind {
  kind: Schema<'AssetKind'>;
  list: keyof Assets;
  one: string;
  many: string;
  color: string;
  fields: AssetField[];
}

export type Asset = { key: string; name?: string | null } & Record<string, unknown>;

const number = (name: string, label: string, unit: string): AssetField => ({ name, label, unit, type: 'number' });
const profile = (name: string, label: string, unit: string): AssetField => ({ name, label, unit, type: 'profile' });
const required = (field: AssetField) => ({ ...field, required: true });

const OUTAGES: AssetField = { name: 'outages', label: 'Outages', type: 'outages' };
const RAMPS = [
  number('rampUpMwPerHour', 'Ramp up', 'MW/h'),
  number('rampDownMwPerHour', 'Ramp down', 'MW/h'),
  number('initialMw', 'Initial power', 'MW'),
];
const RENEWABLE: AssetField[] = [
  required(number('capacityMw', 'Capacity', 'MW')),
  number('operatingCost', 'Operating cost', '¤/MWh'),
  number('curtailmentPenalty', 'Curtailment penalty', '¤/MWh'),
  { name: 'hvdcLink', label: 'HVDC link', type: 'link' },
  required(profile('availableMw', 'Available power', 'MW')),
  OUTAGES,
];

export const KINDS: Kind[] = [
  {
    kind: 'GRID_CONNECTION',
    list: 'grid',
    one: 'Grid connection',
    many: 'Grid connection',
    color: COLORS.grid,
    fields: [
      required(profile('importLimitMw', 'Import limit', 'MW')),
      required(profile('exportLimitMw', 'Export limit', 'MW')),
      required(profile('buyPrice', 'Buy price', '¤/MWh')),
      required(profile('sellPrice', 'Sell price', '¤/MWh')),
      profile('imbalanceBuyPrice', 'Imbalance buy price', '¤/MWh'),
      profile('imbalanceSellPrice', 'Imbalance sell price', '¤/MWh'),
      number('imbalanceSpread', 'Imbalance spread', '¤/MWh'),
    ],
  },
  {
    kind: 'LOAD',
    list: 'loads',
    one: 'Load',
    many: 'Loads',
    color: COLORS.load,
    fields: [required(profile('demandMw', 'Demand', 'MW')), profile('upwardReserveMw', 'Upward reserve', 'MW')],
  },
  {
    kind: 'GAS_UNIT',
    list: 'gasUnits',
    one: 'Gas unit',
    many: 'Gas units',
    color: COLORS.gas,
    fields: [
      required(number('minMw', 'Minimum', 'MW')),
      required(number('maxMw', 'Maximum', 'MW')),
      ...RAMPS,
      number('quadraticCost', 'Quadratic cost', '¤/MW²h'),
      number('linearCost', 'Linear cost', '¤/MWh'),
      number('noLoadCost', 'No-load cost', '¤/h'),
      number('heatRate', 'Heat rate', 'MWh/MWh'),
      number('emissionsTonnesPerMwh', 'Emissions', 't/MWh'),
      profile('fuelPrice', 'Fuel price', '¤/MWh'),
      profile('carbonPrice', 'Carbon price', '¤/t'),
      {
        name: 'commitment',
        label: 'Starts and stops',
        type: 'group',
        fields: [
          number('startupCost', 'Start-up cost', '¤'),
          number('minUpHours', 'Shortest time on', 'h'),
          number('minDownHours', 'Shortest time off', 'h'),
          number('hoursInState', 'Time in initial state', 'h'),
          { name: 'initiallyOn', label: 'Initially on', type: 'flag' },
        ],
      },
      {
        name: 'valvePoint',
        label: 'Valve points',
        type: 'group',
        fields: [
          required(number('amplitude', 'Amplitude', '¤/h')),
          required(number('frequency', 'Frequency', 'rad/MW')),
        ],
      },
      OUTAGES,
    ],
  },
  { kind: 'WIND_FARM', list: 'windFarms', one: 'Wind farm', many: 'Wind farms', color: COLORS.wind, fields: RENEWABLE },
  { kind: 'PV_PLANT', list: 'pvPlants', one: 'PV plant', many: 'PV plants', color: COLORS.pv, fields: RENEWABLE },
  {
    kind: 'HVDC_LINK',
    list: 'hvdcLinks',
    one: 'HVDC link',
    many: 'HVDC links',
    color: COLORS.link,
    fields: [
      required(profile('capacityMw', 'Capacity', 'MW')),
      number('lossFraction', 'Losses', '0–1'),
      ...RAMPS,
      OUTAGES,
    ],
  },
  {
    kind: 'STORAGE_UNIT',
    list: 'storageUnits',
    one: 'Storage unit',
    many: 'Storage',
    color: COLORS.storage,
    fields: [
      required(number('capacityMwh', 'Capacity', 'MWh')),
      required(number('maxChargeMw', 'Charge limit', 'MW')),
      required(number('maxDischargeMw', 'Discharge limit', 'MW')),
      required(number('chargeEfficiency', 'Charge efficiency', '0–1')),
      required(number('dischargeEfficiency', 'Discharge efficiency', '0–1')),
      required(number('initialSoc', 'Initial SOC', '0–1')),
      number('minSoc', 'Lowest SOC', '0–1'),
      number('maxSoc', 'Highest SOC', '0–1'),
      number('finalSoc', 'Final SOC', '0–1'),
      number('chargeCost', 'Charge cost', '¤/MWh'),
      number('dischargeCost', 'Discharge cost', '¤/MWh'),
      OUTAGES,
    ],
  },
  {
    kind: 'INTERRUPTIBLE_LOAD',
    list: 'interruptibleLoads',
    one: 'Interruptible load',
    many: 'Interruptible loads',
    color: COLORS.interruption,
    fields: [
      required(profile('maxInterruptionMw', 'Interruption limit', 'MW')),
      required(number('compensation', 'Compensation', '¤/MWh')),
      number('maxDailyEnergyMwh', 'Daily limit', 'MWh'),
    ],
  },
];

export const kindOf = (name: Schema<'AssetKind'>) => KINDS.find(({ kind }) => kind === name)!;
export const unitOf = (field: AssetField | undefined, currency: string) => field?.unit?.replace('¤', currency);

export function labelWithUnit(field: AssetField, currency: string): string {
  return field.unit ? `${field.label} (${unitOf(field, currency)})` : field.label;
}

export function assetsOf(assets: Assets, { list }: Kind): Asset[] {
  if (list !== 'grid') return assets[list];
  return assets.grid ? [{ key: 'grid', ...assets.grid }] : [];
}

export function allAssets(assets: Assets) {
  return KINDS.flatMap((kind) =>
    assetsOf(assets, kind).map((asset) => ({ kind, asset, key: asset.key, name: asset.name ?? asset.key })),
  );
}

/** A path such as `buyPrice.offset` in the words of the asset's form. */
export function fieldLabel(kind: Kind, path: string, currency: string): string {
  const [name, ...rest] = path.split('.');
  const field = kind.fields.find((each) => each.name === name);
  if (!field) return path;
  const inner = field.fields?.find((each) => each.name === rest[0]);
  if (inner || rest.length === 0 || rest[0] === 'constant') return labelWithUnit(inner ?? field, currency);
  return `${field.label}: ${rest.join(' ')}`;
}
