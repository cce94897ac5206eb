import { costPerMwh, decidedPower, placement, powerLimit } from '../../fields/common.js';
import type { Checked, Kind } from '../../fields/declaration.js';
import { quantity } from '../../fields/rules.js';

const energy = { type: 'number', rule: quantity, unit: 'MWh' } as const;

export const interruptibleLoad = {
  name: 'INTERRUPTIBLE_LOAD',
  typeName: 'InterruptibleLoad',
  one: 'Interruptible load',
  many: 'Interruptible loads',
  short: 'Interrupted',
  color: 'interruption',
  meaning: 'Demand that can be shed for a compensation.',
  fields: {
    maxInterruptionMw: { ...powerLimit, label: 'Interruption limit', meaning: 'Most demand that can be shed.' },
    compensation: { ...costPerMwh, label: 'Compensation', meaning: 'Paid for shed demand.' },
    maxDailyEnergyMwh: { ...energy, label: 'Daily limit', absent: 'no limit', meaning: 'Most shed in a calendar day.' },
    interruptedTodayMwh: {
      ...energy,
      label: 'Shed today',
      absent: '0',
      runOnly: true,
      meaning: 'What is already used of that on the first day.',
    },
    ...placement,
  },
  powerRange: (valueOf) => [0, valueOf('maxInterruptionMw')],
  schedule: {
    typeName: 'InterruptibleLoadSchedule',
    quantities: {
      interruptedMw: {
        ...decidedPower,
        label: 'Interrupted',
        meaning: 'Demand that is interrupted.',
        flow: { role: 'supply', total: 'interruptedMw', label: 'Interrupted load' },
      },
    },
  },
} as const satisfies Kind;

export type CaseInterruptibleLoad = Checked<typeof interruptibleLoad>;
