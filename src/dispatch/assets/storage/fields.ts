import { z } from 'zod';
import { costPerMwh, decidedPower, outages, placement, power } from '../../fields/common.js';
import type { Checked, Kind } from '../../fields/declaration.js';
import { price, quantity, reject, share } from '../../fields/rules.js';

const EFFICIENCY_RULE = 'must be above 0 and at most 1, such as 0.95';
const LEAK_RULE = 'must be a share from 0 to below 1, such as 0.001 for 0.1% an hour';
const efficiency = {
  type: 'number',
  rule: z.number().gt(0, EFFICIENCY_RULE).max(1, EFFICIENCY_RULE),
  unit: 'share',
} as const;
const soc = { type: 'number', rule: share, unit: 'share' } as const;
const shareProfile = { type: 'profile', rule: share, unit: 'share', forecastAs: 'LOAD' } as const;
const cycles = { type: 'number', rule: quantity, unit: 'cycles' } as const;
const stated = { from: 'case', type: 'number' } as const;

export const storageUnit = {
  name: 'STORAGE_UNIT',
  typeName: 'StorageUnit',
  one: 'Storage unit',
  many: 'Storage',
  short: 'Storage',
  color: 'storage',
  meaning: 'A battery, a fleet of vehicles, a heat store or other storage.',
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
    availability: {
      ...shareProfile,
      tighter: 'lower',
      label: 'Availability',
      absent: '1',
      meaning: 'Scales both power limits: how much of a fleet is plugged in.',
    },
    drawMw: {
      ...power,
      type: 'profile',
      tighter: null,
      forecastAs: 'LOAD',
      label: 'Draw',
      absent: '0',
      meaning: 'Leaves the store without reaching the plant, as in driving or heating. It goes on in an outage.',
    },
    selfDischargePerHour: {
      ...soc,
      rule: z.number().min(0, LEAK_RULE).lt(1, LEAK_RULE),
      label: 'Self-discharge per hour',
      absent: '0',
      meaning: 'What is lost of the stored energy in an hour, also in an outage; below 1.',
    },
    targetSoc: {
      ...shareProfile,
      tighter: 'higher',
      label: 'Target SOC',
      absent: 'none',
      meaning: 'State of charge wanted at the end of each period. It may be missed, at the shortfall price.',
    },
    shortfallPrice: {
      ...costPerMwh,
      label: 'Shortfall price',
      absent: 'none',
      meaning: 'Penalty for each hour on the energy below the target SOC. Nobody pays it.',
    },
    maxCyclesPerDay: {
      ...cycles,
      label: 'Daily cycle limit',
      absent: 'no limit',
      meaning: 'Most energy that discharging may take from the store in a calendar day, over its capacity.',
    },
    cyclesToday: {
      ...cycles,
      label: 'Cycles today',
      absent: '0',
      runOnly: true,
      meaning: 'What is already used of that on the first day.',
    },
    finalEnergyValue: {
      ...costPerMwh,
      rule: price,
      label: 'Final energy value',
      absent: '0',
      meaning:
        'Credited for energy that it ends with beyond what it began with, and debited for less. Nobody pays it, and the final SOC still holds.',
    },
    ...placement,
    outages,
  },
  powerRange(valueOf, { availability }) {
    const share = availability === undefined ? 1 : valueOf('availability');
    return [-share * valueOf('maxChargeMw'), share * valueOf('maxDischargeMw')];
  },
  check({ targetSoc, shortfallPrice }, context) {
    if (targetSoc !== undefined && shortfallPrice === undefined) {
      reject(context, 'shortfallPrice', 'is required with targetSoc: say what each MWh below the target costs an hour');
    }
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
