import { costPerMwh, decidedPower, measuredPower, outages, placement, power } from '../../fields/common.js';
import type { Checked, Kind } from '../../fields/declaration.js';
import { price } from '../../fields/rules.js';

/** Wind farms and PV plants differ only in their names, and in how they are forecast. */
function renewable<const Color extends 'wind' | 'pv'>(color: Color, short: string, forecastAs: 'WIND' | 'PV') {
  return {
    short,
    color,
    fields: {
      capacityMw: { ...power, label: 'Capacity', meaning: 'Rated power.' },
      availableMw: {
        ...power,
        type: 'profile',
        tighter: null,
        forecastAs,
        uncertain: true,
        atMost: 'capacityMw',
        label: 'Available power',
        meaning: 'What the weather allows.',
      },
      minMw: {
        ...power,
        type: 'profile',
        tighter: 'higher',
        forecastAs,
        atMost: 'capacityMw',
        label: 'Least output',
        absent: '0',
        meaning:
          'It is not curtailed below this, or below what is available if that is less. It gives way where its site or link cannot carry it.',
      },
      operatingCost: { ...costPerMwh, rule: price, label: 'Operating cost', default: 0, meaning: 'Cost of output.' },
      curtailmentPenalty: {
        ...costPerMwh,
        label: 'Curtailment penalty',
        default: 0,
        meaning: 'Weight on unused power. It steers the plan, and nobody pays it.',
      },
      ...placement,
      outages,
    },
    powerRange: (valueOf) => [0, valueOf('availableMw')],
    schedule: {
      typeName: 'RenewableSchedule',
      quantities: {
        hvdcLink: {
          from: 'case',
          type: 'key',
          nullable: true,
          label: 'Link',
          meaning: 'The link that it feeds, if any.',
        },
        site: { from: 'case', type: 'key', nullable: true, label: 'Site', meaning: 'The site that it is on, if any.' },
        // Not the case's field, which knows nothing of outages.
        availableMw: {
          from: (valueOf) => valueOf('powerMw') + valueOf('curtailedMw'),
          label: 'Available',
          unit: 'MW',
          column: null,
          meaning: 'What it could make; 0 in an outage.',
        },
        powerMw: {
          ...decidedPower,
          label: 'Power',
          meaning: 'Output before link losses.',
          flow: { role: 'supply', total: `${color}Mw`, label: short },
        },
        curtailedMw: {
          ...measuredPower,
          label: 'Curtailed',
          meaning: 'Power that is available and not used.',
          flow: { role: 'unused', total: `${color}CurtailedMw`, label: `${short} curtailed` },
        },
        linkFullMw: { ...measuredPower, label: 'Link full', column: null, meaning: 'Curtailment due to its link.' },
        siteFullMw: { ...measuredPower, label: 'Site full', column: null, meaning: 'Curtailment due to its site.' },
        curtailment: { from: 'measure', type: 'curtailment', label: 'Curtailment', meaning: 'Over the horizon.' },
      },
    },
  } as const satisfies Partial<Kind>;
}

export const windFarm = {
  name: 'WIND_FARM',
  typeName: 'WindFarm',
  one: 'Wind farm',
  many: 'Wind farms',
  meaning: 'A wind farm.',
  ...renewable('wind', 'Wind', 'WIND'),
} as const satisfies Kind;

export const pvPlant = {
  name: 'PV_PLANT',
  typeName: 'PvPlant',
  one: 'PV plant',
  many: 'PV plants',
  meaning: 'A PV plant.',
  ...renewable('pv', 'PV', 'PV'),
} as const satisfies Kind;

export type CaseRenewablePlant = Checked<typeof windFarm>;
