import { z } from 'zod';
import { measuredPower, outages, powerLimit, ramps } from '../../fields/common.js';
import type { Checked, Kind } from '../../fields/declaration.js';

const belowOne = z.number().min(0, 'must not be negative').lt(1, 'must be a share below 1, such as 0.025');
const total = { from: 'measure', type: 'number' } as const;

export const hvdcLink = {
  name: 'HVDC_LINK',
  typeName: 'HvdcLink',
  one: 'HVDC link',
  many: 'HVDC links',
  short: 'Links',
  color: 'link',
  meaning: 'An HVDC link that brings in wind or PV power.',
  fields: {
    capacityMw: { ...powerLimit, label: 'Capacity', meaning: 'Most that its plants can send together, before losses.' },
    lossFraction: {
      type: 'number',
      rule: belowOne,
      label: 'Losses',
      unit: 'share',
      default: 0,
      meaning: 'The part of the power sent that is lost; below 1.',
    },
    ...ramps,
    outages,
  },
  schedule: {
    typeName: 'HvdcLinkSchedule',
    quantities: {
      capacityMw: {
        ...measuredPower,
        label: 'Capacity',
        column: null,
        drawnAs: 'step',
        meaning: 'What it can carry; 0 in an outage.',
      },
      sentMw: { ...measuredPower, label: 'Sent', compared: true, drawnAs: 'bar', meaning: 'Sent by its plants.' },
      deliveredMw: { ...measuredPower, label: 'Delivered', meaning: 'Delivered after losses.' },
      lossMw: {
        from: (valueOf) => valueOf('sentMw') - valueOf('deliveredMw'),
        label: 'Losses',
        unit: 'MW',
        column: null,
        meaning: 'Power lost on the way.',
        flow: { role: 'draw', total: 'linkLossMw', label: 'Link losses' },
      },
      lossesMwh: { ...total, label: 'Losses', unit: 'MWh', meaning: 'Lost over the horizon.' },
      valuePerMw: {
        ...total,
        nullable: true,
        label: 'At the margin',
        unit: '¤/MW',
        meaning: 'What capacity is worth over the horizon at the margin. Null where marginal prices are.',
      },
      savingOfOneMoreMw: {
        ...total,
        nullable: true,
        label: 'One more MW saves',
        unit: '¤',
        meaning: 'What a whole further MW would have saved. Null too where the case is too large to solve again.',
      },
    },
    gauge: { title: 'Link loading', used: 'sentMw', capacity: 'capacityMw' },
  },
} as const satisfies Kind;

export type CaseHvdcLink = Checked<typeof hvdcLink>;
