import type { z } from 'zod';
import { decidedPower, outages, placement, power, priceProfile, ramps } from '../../fields/common.js';
import { convexityFault, pointMw, points } from '../../fields/curves.js';
import type { Checked, Field, Kind } from '../../fields/declaration.js';
import { cost, price, quantity, reject } from '../../fields/rules.js';

const amount = { type: 'number', rule: quantity } as const;
const hours = { ...amount, unit: 'h' } as const;
const money = { type: 'number', rule: cost } as const;
const term = { type: 'number', rule: price, default: 0 } as const;

const costCurve = {
  ...points,
  typeName: 'CostPoint',
  label: 'Cost curve',
  meaning:
    'Points from the minimum to the maximum, straight between them and convex; one point where the two are equal. Adds to the other costs while on.',
  fields: {
    mw: pointMw,
    costPerHour: { type: 'number', rule: price, label: 'Cost', unit: '¤/h', meaning: 'Cost of running at that power.' },
  },
} as const satisfies Field;

const colderStarts = {
  type: 'list',
  typeName: 'ColderStart',
  label: 'Colder starts',
  one: 'a colder start',
  absent: 'none',
  maxLength: 20,
  meaning: 'Dearer starts after longer times off, by rising time and cost.',
  fields: {
    afterHoursOff: {
      ...hours,
      label: 'After time off',
      meaning: 'Holds after at least this long off, counting the time in the initial state.',
    },
    cost: { ...money, label: 'Cost of the start', unit: '¤', meaning: 'Takes the place of the start-up cost.' },
  },
} as const satisfies Field;

const commitment = {
  type: 'group',
  typeName: 'Commitment',
  label: 'Commitment',
  absent: 'none',
  meaning:
    'Lets the unit start and stop. Without commitment it always runs, at its minimum or above, whatever the price.',
  fields: {
    initiallyOn: { type: 'flag', label: 'Initially on', meaning: 'Whether it runs just before the first period.' },
    hoursInState: {
      ...hours,
      label: 'Time in initial state',
      absent: 'long ago',
      meaning: 'How long it has been on or off by then.',
    },
    startupCost: { ...money, label: 'Start-up cost', unit: '¤', default: 0, meaning: 'Cost of one start.' },
    minUpHours: {
      ...hours,
      label: 'Shortest time on',
      default: 0,
      meaning: 'Least time on, rounded up to whole periods.',
    },
    minDownHours: { ...hours, label: 'Shortest time off', default: 0, meaning: 'Least time off, rounded up likewise.' },
    colderStarts,
    startupLimitMw: {
      ...power,
      label: 'Start-up limit',
      absent: 'by its ramp',
      meaning:
        'Most output in the period of a start, in place of the greater of the minimum and one period of ramping up.',
    },
    shutdownLimitMw: {
      ...power,
      label: 'Shutdown limit',
      absent: 'by its ramp',
      meaning:
        'Most output in the period before a stop, in place of the greater of the minimum and one period of ramping down.',
    },
  },
} as const satisfies Field;

const valvePoint = {
  type: 'group',
  typeName: 'ValvePoint',
  prefixesColumns: true,
  label: 'Valve points',
  absent: 'none',
  meaning: 'A ripple on the cost: adds |e·sin(f·(minMw − P))| an hour.',
  fields: {
    amplitude: { ...money, label: 'Amplitude', unit: '¤/h', meaning: 'e, the height of the ripple.' },
    frequency: { ...amount, label: 'Frequency', unit: 'rad/MW', meaning: 'f, how close its points lie.' },
  },
} as const satisfies Field;

/** A curve's ends may miss the unit's limits by this share, from rounding. */
const END_ROUNDING = 1e-6;

interface Unit {
  key: string;
  minMw: number;
  maxMw: number;
  costCurve?: { mw: number; costPerHour: number }[];
  commitment?: {
    startupCost: number;
    colderStarts?: { afterHoursOff: number; cost: number }[];
    startupLimitMw?: number;
    shutdownLimitMw?: number;
  };
}

function checkCostCurve(unit: Unit, context: z.RefinementCtx): void {
  const { key, costCurve = [] } = unit;
  if (costCurve.length === 0) return;
  const fault = convexityFault(costCurve, 'costPerHour');
  if (fault) return reject(context, ['costCurve', ...fault.path], `the cost curve of "${key}" ${fault.message}`);
  for (const [index, limit, verb] of [
    [0, 'minMw', 'begins'],
    [costCurve.length - 1, 'maxMw', 'ends'],
  ] as const) {
    const { mw } = costCurve[index]!;
    if (Math.abs(mw - unit[limit]) <= END_ROUNDING * unit.maxMw) continue;
    const message = `the cost curve of "${key}" ${verb} at ${mw} MW, but its ${limit} is ${unit[limit]}; give points from minMw to maxMw`;
    reject(context, ['costCurve', index, 'mw'], message);
  }
}

function checkStarts({ key, minMw, commitment }: Unit, context: z.RefinementCtx): void {
  if (!commitment) return;
  commitment.colderStarts?.forEach(({ afterHoursOff, cost }, index, starts) => {
    const warmer = starts[index - 1] ?? { afterHoursOff: -1, cost: commitment.startupCost };
    const at = (field: string) => ['commitment', 'colderStarts', index, field];
    if (afterHoursOff <= warmer.afterHoursOff) {
      const message = `"${key}" has ${afterHoursOff} hours after ${warmer.afterHoursOff}; list its colder starts by rising hours, each once`;
      reject(context, at('afterHoursOff'), message);
    } else if (cost < warmer.cost) {
      const message = `a colder start of "${key}" cannot cost less than a warmer one; give at least ${warmer.cost}, the whole cost of the start`;
      reject(context, at('cost'), message);
    }
  });
  for (const [limit, verb] of [
    ['startupLimitMw', 'start'],
    ['shutdownLimitMw', 'stop'],
  ] as const) {
    if ((commitment[limit] ?? minMw) >= minMw * (1 - END_ROUNDING)) continue;
    const message = `is below the minMw of "${key}", so it could never ${verb}; give at least ${minMw}, or leave it out`;
    reject(context, ['commitment', limit], message);
  }
}

export const gasUnit = {
  name: 'GAS_UNIT',
  typeName: 'GasUnit',
  one: 'Gas unit',
  many: 'Gas units',
  short: 'Gas',
  color: 'gas',
  meaning: 'A gas turbine or engine.',
  fields: {
    minMw: { ...power, label: 'Minimum', atMost: 'maxMw', meaning: 'Least output while on.' },
    maxMw: { ...power, label: 'Maximum', meaning: 'Most output.' },
    ...ramps,
    initialMw: {
      ...ramps.initialMw,
      atMost: 'maxMw',
      meaning: `${ramps.initialMw.meaning} It is 0 if the unit is off.`,
    },
    quadraticCost: { ...term, rule: cost, label: 'Quadratic cost', unit: '¤/MW²h', meaning: 'a in a·P² + b·P + c.' },
    linearCost: { ...term, label: 'Linear cost', unit: '¤/MWh', meaning: 'b in a·P² + b·P + c.' },
    noLoadCost: { ...term, label: 'No-load cost', unit: '¤/h', meaning: 'c in a·P² + b·P + c.' },
    costCurve,
    heatRate: {
      ...amount,
      label: 'Heat rate',
      unit: 'MWh/MWh',
      absent: 'none',
      meaning: 'Fuel burnt for the power made. Goes with a fuel price.',
    },
    emissionsTonnesPerMwh: {
      ...amount,
      label: 'Emissions',
      unit: 't/MWh',
      absent: 'none',
      meaning: 'CO₂ emitted for the power made.',
    },
    fuelPrice: {
      ...priceProfile,
      label: 'Fuel price',
      absent: 'none',
      meaning: 'Price of a MWh of fuel. Adds to the linear cost.',
    },
    carbonPrice: {
      ...priceProfile,
      label: 'Carbon price',
      unit: '¤/t',
      absent: '0',
      meaning: 'Price of CO₂. Needs the emissions.',
    },
    commitment,
    valvePoint,
    ...placement,
    outages,
  },
  powerRange: (valueOf, { commitment }) => [commitment ? 0 : valueOf('minMw'), valueOf('maxMw')],
  check(unit, context) {
    const { initialMw = 0, commitment } = unit as { initialMw?: number; commitment?: { initiallyOn: boolean } };
    if (initialMw > 0 && commitment?.initiallyOn === false) {
      reject(context, 'initialMw', 'must be 0 or left out, because commitment.initiallyOn is false');
    }
    if (unit.fuelPrice !== undefined && unit.heatRate === undefined) {
      reject(context, 'heatRate', 'is required with fuelPrice (MWh of fuel per MWh of power)');
    }
    if (unit.heatRate !== undefined && unit.fuelPrice === undefined) {
      reject(context, 'fuelPrice', 'is required with heatRate (currency per MWh of fuel)');
    }
    if (unit.carbonPrice !== undefined && unit.emissionsTonnesPerMwh === undefined) {
      reject(context, 'emissionsTonnesPerMwh', 'is required with carbonPrice');
    }
    checkCostCurve(unit as object as Unit, context);
    checkStarts(unit as object as Unit, context);
  },
  schedule: {
    typeName: 'GasUnitSchedule',
    quantities: {
      powerMw: {
        ...decidedPower,
        label: 'Power',
        meaning: 'Output.',
        flow: { role: 'supply', total: 'gasMw', label: 'Gas' },
      },
      on: { from: 'decision', type: 'flags', label: 'On', meaning: 'Whether it runs.' },
    },
  },
} as const satisfies Kind;

export type CaseGasUnit = Checked<typeof gasUnit>;
