import { z } from 'zod';
import { decidedPower, power, powerLimit, priceProfile } from '../../fields/common.js';
import type { Checked, Kind } from '../../fields/declaration.js';
import { quantity, reject, share } from '../../fields/rules.js';

const BLOCK_RULE = 'must be a whole number of minutes, above 0 and at most 24 hours, such as 4 or 0.25';
const isWholeMinutes = (hours: number) => Math.abs(hours * 60 - Math.round(hours * 60)) < 0.01;
const RENEWABLES = ['windFarms', 'pvPlants'];

export const reserveProduct = {
  name: 'RESERVE_PRODUCT',
  typeName: 'ReserveProduct',
  one: 'Reserve product',
  many: 'Reserve products',
  short: 'Reserve',
  color: 'reserve',
  meaning: 'Capacity sold to the grid operator, such as FCR or aFRR. The energy of its activation is not modelled.',
  fields: {
    direction: {
      type: 'choice',
      typeName: 'ReserveDirection',
      label: 'Direction',
      meaning: 'Which way the plant must be able to move.',
      choices: {
        up: 'More output, or less charging.',
        down: 'Less output, or more charging.',
        symmetric: 'Both ways, by the same amount.',
      },
    },
    price: { ...priceProfile, label: 'Price', unit: '¤/MW/h', meaning: 'Paid for each MW that is held for an hour.' },
    blockHours: {
      type: 'number',
      rule: z.number().min(0.01, BLOCK_RULE).max(24, BLOCK_RULE).refine(isWholeMinutes, BLOCK_RULE),
      label: 'Block',
      unit: 'h',
      meaning: 'The amount is the same throughout each block of this length, counted on the local clock from midnight.',
    },
    sustainHours: {
      type: 'number',
      rule: quantity,
      label: 'Sustain',
      unit: 'h',
      meaning: 'For how long a storage unit must be able to deliver its share.',
    },
    maxMw: { ...power, label: 'Largest offer', absent: 'no limit', meaning: 'Most that may be offered.' },
    lotMw: {
      ...power,
      rule: quantity.min(0.001, 'must be at least 0.001; leave it out to offer any amount'),
      label: 'Lot',
      absent: 'any amount',
      atMost: 'maxMw',
      meaning: 'An offer is a whole number of these.',
    },
    providers: {
      type: 'references',
      among: ['gasUnits', 'storageUnits', ...RENEWABLES],
      label: 'Providers',
      meaning: 'The gas units and storage units that may hold it and, for a product that goes down, wind and PV.',
    },
    awardedMw: {
      ...powerLimit,
      tighter: 'higher',
      label: 'Awarded',
      absent: 'none',
      runOnly: true,
      meaning: 'What is already sold. It fixes the amount, whatever the blocks, lots and `maxMw`.',
    },
    awardKnown: {
      ...powerLimit,
      rule: share,
      unit: 'share',
      tighter: 'higher',
      label: 'Award known',
      absent: '1',
      runOnly: true,
      meaning: '0 in the periods that are still open to an offer, for which `awardedMw` is not looked at.',
    },
    initialMw: {
      ...power,
      label: 'Offer under way',
      absent: 'none',
      runOnly: true,
      meaning: 'Where the horizon starts inside a block: what was offered for it, which holds to its end.',
    },
  },
  check({ awardedMw, awardKnown }, context) {
    if (awardKnown !== undefined && awardedMw === undefined) reject(context, 'awardKnown', 'needs awardedMw');
  },
  schedule: {
    typeName: 'ReserveProductSchedule',
    quantities: {
      offeredMw: {
        ...decidedPower,
        label: 'Offered',
        meaning: 'Held for the grid operator: the offer, or the award where there is one.',
        drawnAs: 'bar',
      },
      price: { from: 'case', label: 'Price', unit: '¤/MW/h', meaning: 'Paid for each MW that is held for an hour.' },
    },
  },
} as const satisfies Kind;

export type CaseReserveProduct = Checked<typeof reserveProduct>;

type Keyed = readonly { key: string }[];

/** The rules between products and the rest of a plant. */
export function checkProviders(
  assets: {
    windFarms: Keyed;
    pvPlants: Keyed;
    reserveProducts: readonly Pick<CaseReserveProduct, 'direction' | 'providers'>[];
  },
  context: z.RefinementCtx,
): void {
  const downOnly = new Set([...assets.windFarms, ...assets.pvPlants].map(({ key }) => key));
  assets.reserveProducts.forEach(({ direction, providers }, index) => {
    const fault = direction === 'down' ? undefined : providers.find((key) => downOnly.has(key));
    if (fault === undefined) return;
    const message = `wind and PV hold reserve only downward, so "${fault}" cannot provide a product that is ${direction}; take it off this list`;
    reject(context, ['reserveProducts', index, 'providers'], message);
  });
}
