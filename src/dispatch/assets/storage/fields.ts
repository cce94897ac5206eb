import { z } from 'zod';
import { costPerMwh, decidedPower, outages, power } from '../../fields/common.js';
import type { Checked, Kind } from '../../fields/declaration.js';
import { quantity, share } from '../../fields/rules.js';

const EFFICIENCY_RULE = 'must be above 0 and at most 1, such as 0.95';
const efficiency = {
  type: 'number',
  rule: z.number().gt(0, EFFICIENCY_RULE).max(1, EFFICIENCY_RULE),
  unit: 'share',
} as const;
const soc = { type: 'number', rule: share, unit: 'share' } as const;
const stated = { from: 'case', type: 'number' } as const;

export const storageUnit = {
  name: 'STORAGE_UNIT',
  typeName: 'StorageUnit',
  one: 'Storage unit',
  many: 'Storage',
  short: 'Storage',
  color: 'storage',
  meaning: 'A battery or other storage.',
  fields: {
    capacityMwh: {
      type: 'number',
      rule: quantity.gt(0, 'must be above 0; to do without the unit, remove it'),
      label: 'Capacity',
      unit: 'MWh',
      meaning: 'Energy held when full; above 0.',
    },
    maxChargeMw: { ...power, label: 'Charge limit', meaning: 'Fastest charging.' },
    maxDischargeMw: { ...power, label: 'Discharge limit', meaning: 'Fastest discharging.' },
    chargeEfficiency: {
      ...efficiency,
      label: 'Charge efficiency',
      meaning: 'Energy stored over energy drawn; above 0.',
    },
    dischargeEfficiency: {
      ...efficiency,
      label: 'Discharge efficiency',
      meaning: 'Energy delivered over energy used; above 0.',
    },
    initialSoc: { ...soc, label: 'Initial SOC', meaning: 'State of charge before the first period.' },
    minSoc: { ...soc, label: 'Lowest SOC', default: 0, atMost: 'maxSoc', meaning: 'Lowest state of charge.' },
    maxSoc: { ...soc, label: 'Highest SOC', default: 1, meaning: 'Highest state of charge.' },
    finalSoc: {
      ...soc,
      label: 'Final SOC',
      absent: 'the initial SOC, within the bounds',
      atMost: 'maxSoc',
      meaning: 'Lowest state of charge at the end.',
    },
    chargeCost: { ...costPerMwh, label: 'Charge cost', default: 0, meaning: 'Wear from charging.' },
    dischargeCost: { ...costPerMwh, label: 'Discharge cost', default: 0, meaning: 'Wear from discharging.' },
    outages,
  },
  schedule: {
    typeName: 'StorageUnitSchedule',
    quantities: {
      capacityMwh: { ...stated, label: 'Capacity', unit: 'MWh', meaning: 'Its capacity in this run.' },
      initialSoc: {
        ...stated,
        label: 'Initial SOC',
        unit: 'share',
        meaning: 'State of charge before the first period.',
      },
      chargeMw: {
        ...decidedPower,
        label: 'Charge',
        meaning: 'Power drawn.',
        flow: { role: 'draw', total: 'chargeMw', label: 'Charge', color: 'charge' },
      },
      dischargeMw: {
        ...decidedPower,
        label: 'Discharge',
        meaning: 'Power delivered.',
        flow: { role: 'supply', total: 'dischargeMw', label: 'Discharge' },
      },
      soc: {
        from: 'decision',
        label: 'SOC',
        unit: 'share',
        column: 'SOC at end',
        meaning: 'State of charge at the end of the period.',
      },
    },
    gauge: { title: 'State of charge', used: 'soc', capacity: 'capacityMwh', initial: 'initialSoc' },
  },
} as const satisfies Kind;

export type CaseStorageUnit = Checked<typeof storageUnit>;
