import { costPerMwh, decidedPower, placement, powerLimit } from '../../fields/common.js';
import type { Checked, Kind } from '../../fields/declaration.js';
import { quantity, signedQuantity } from '../../fields/rules.js';

const hours = { type: 'number', rule: quantity, unit: 'h' } as const;

export const shiftableLoad = {
  name: 'SHIFTABLE_LOAD',
  typeName: 'ShiftableLoad',
  one: 'Shiftable load',
  many: 'Shiftable loads',
  short: 'Shiftable',
  color: 'shiftable',
  meaning: 'Demand that can be put off or brought forward, but not dropped.',
  fields: {
    demandMw: { ...powerLimit, tighter: null, label: 'Demand', meaning: 'What it would take if it were not steered.' },
    maxMw: { ...powerLimit, label: 'Highest power', meaning: 'Most that it can take, unless its demand is higher.' },
    minMw: {
      ...powerLimit,
      tighter: 'higher',
      label: 'Lowest power',
      absent: '0',
      meaning: 'Least that it must take, unless its demand is lower.',
    },
    maxDelayHours: {
      ...hours,
      label: 'Longest delay',
      absent: '0',
      meaning: 'How long demand may wait, rounded down to whole periods. Nothing waits beyond the horizon.',
    },
    maxAdvanceHours: {
      ...hours,
      label: 'Longest advance',
      absent: '0',
      meaning: 'How early demand may be served, rounded down to whole periods.',
    },
    compensation: {
      ...costPerMwh,
      label: 'Compensation',
      absent: '0',
      meaning: 'Paid for energy taken below the demand.',
    },
    owedMwh: {
      type: 'number',
      rule: signedQuantity,
      unit: 'MWh',
      label: 'Owed',
      absent: '0',
      runOnly: true,
      meaning: 'Demand from before the first period that still waits; negative for what was taken ahead.',
    },
    deadlines: {
      type: 'list',
      typeName: 'Deadline',
      label: 'Deadlines',
      one: 'a deadline',
      absent: 'all that is owed may wait for the longest delay',
      runOnly: true,
      maxLength: 10_000,
      meaning:
        'How long parts of `owedMwh` may still wait. It fills the latest deadlines first, and any rest is due at once.',
      fields: {
        withinHours: { ...hours, label: 'Within', meaning: 'Time from the start of the first period.' },
        mwh: { type: 'number', rule: quantity, unit: 'MWh', label: 'Energy', meaning: 'What may wait that long.' },
      },
    },
    ...placement,
  },
  powerRange: (valueOf) => [
    -Math.max(valueOf('maxMw'), valueOf('demandMw')),
    -Math.min(valueOf('minMw'), valueOf('demandMw')),
  ],
  schedule: {
    typeName: 'ShiftableLoadSchedule',
    quantities: {
      powerMw: {
        ...decidedPower,
        label: 'Power',
        meaning: 'Power taken.',
        drawnAs: 'bar',
        flow: { role: 'draw', total: 'shiftableMw', label: 'Shiftable load' },
      },
      demandMw: {
        from: 'case',
        label: 'Unsteered demand',
        unit: 'MW',
        drawnAs: 'step',
        meaning: 'What it would have taken.',
      },
    },
  },
} as const satisfies Kind;

export type CaseShiftableLoad = Checked<typeof shiftableLoad>;
