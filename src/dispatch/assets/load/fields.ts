import { placement, powerLimit } from '../../fields/common.js';
import type { Checked, Kind } from '../../fields/declaration.js';
import { signedQuantity } from '../../fields/rules.js';

export const load = {
  name: 'LOAD',
  typeName: 'Load',
  one: 'Load',
  many: 'Loads',
  short: 'Demand',
  color: 'load',
  meaning: 'Demand to be served.',
  fields: {
    demandMw: {
      type: 'profile',
      rule: signedQuantity,
      tighter: null,
      forecastAs: 'LOAD',
      uncertain: true,
      label: 'Demand',
      unit: 'MW',
      meaning: 'What it draws; negative where a net meter feeds in.',
    },
    upwardReserveMw: {
      ...powerLimit,
      tighter: 'higher',
      label: 'Upward reserve',
      absent: '0',
      meaning: 'Reserve that the plant must hold for it. The plant holds the sum over all loads.',
    },
    ...placement,
  },
  powerRange: (valueOf) => [-valueOf('demandMw'), -valueOf('demandMw')],
  schedule: {
    typeName: 'LoadSchedule',
    quantities: {
      demandMw: {
        from: 'case',
        label: 'Demand',
        unit: 'MW',
        meaning: 'Demand before interruptions.',
        flow: { role: 'demand', total: 'demandMw', label: 'Load' },
      },
    },
  },
} as const satisfies Kind;

export type CaseLoad = Checked<typeof load>;
