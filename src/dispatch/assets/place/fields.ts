import { z } from 'zod';
import { largest } from '../../../core/numbers.js';
import { measuredPower, outages, power, powerLimit, ramps } from '../../fields/common.js';
import { convexityFault, pointMw, points, slopesOf } from '../../fields/curves.js';
import type { Checked, Kind, ListField, Stated } from '../../fields/declaration.js';
import { reject, signedQuantity } from '../../fields/rules.js';

const belowOne = z.number().min(0, 'must not be negative').lt(1, 'must be a share below 1, such as 0.025');
const total = { from: 'measure', type: 'number' } as const;

export const NEEDS_REVERSE_CAPACITY = 'must not be negative, because the link has no reverseCapacityMw';

const lossCurve = {
  ...points,
  typeName: 'LossPoint',
  label: 'Loss curve',
  meaning:
    'In place of a loss fraction: convex points from 0 MW to the capacity or beyond, straight between them and the same both ways. The loss at 0 MW is drawn at no flow too, but not in an outage.',
  fields: { mw: pointMw, lossMw: { ...power, label: 'Loss', meaning: 'What is lost at that flow.' } },
} as const satisfies ListField;

function checkLossCurve(link: Record<string, unknown>, context: z.RefinementCtx, stated: Stated): void {
  // A series is checked once it has been frozen into a case.
  const statedPeak = (profile: unknown) => largest([stated(profile)].flat().filter((mw) => typeof mw === 'number'));
  const curve = (link.lossCurve ?? []) as Checked<typeof lossCurve>[];
  if (curve.length === 0) return;
  const refuse = (path: PropertyKey[], message: string) => reject(context, ['lossCurve', ...path], message);
  if (link.lossFraction !== 0) reject(context, 'lossFraction', 'give either lossFraction or lossCurve, not both');
  const fault = convexityFault(curve, 'lossMw');
  if (fault) return refuse(fault.path, fault.message);
  if (curve[0]!.mw !== 0) refuse([0, 'mw'], `begins at ${curve[0]!.mw} MW; add a point at 0 MW with the idle loss`);
  const field = statedPeak(link.reverseCapacityMw) > statedPeak(link.capacityMw) ? 'reverseCapacityMw' : 'capacityMw';
  const [endMw, peakMw] = [curve.at(-1)!.mw, statedPeak(link[field])];
  if (endMw < peakMw * (1 - 1e-12)) {
    refuse([], `ends at ${endMw} MW, below ${field} ${peakMw}; add a point at ${peakMw} MW or beyond`);
  }
  const odd = slopesOf(curve, 'lossMw').findIndex((slope) => slope < 0 || slope >= 1);
  if (odd >= 0) refuse([odd + 1, 'lossMw'], 'must not fall from the point before, and must rise by less than mw does');
}

export const site = {
  name: 'SITE',
  typeName: 'Site',
  one: 'Site',
  many: 'Sites',
  short: 'Sites',
  color: 'link',
  meaning: 'A connection with limits of its own. The assets that name it stand behind it.',
  fields: {
    importLimitMw: { ...powerLimit, label: 'Import limit', meaning: 'Most that its assets can draw together.' },
    exportLimitMw: { ...powerLimit, label: 'Export limit', meaning: 'Most that its assets can feed in together.' },
  },
  schedule: {
    typeName: 'SiteSchedule',
    quantities: {
      importLimitMw: { ...measuredPower, label: 'Import limit', column: null, meaning: 'Most that it can draw.' },
      exportLimitMw: {
        ...measuredPower,
        label: 'Export limit',
        column: null,
        drawnAs: 'step',
        meaning: 'Most that it can feed in.',
      },
      flowMw: {
        ...measuredPower,
        label: 'Flow',
        column: 'export less import',
        compared: true,
        drawnAs: 'bar',
        meaning: 'What its assets make less what they take.',
      },
    },
  },
} as const satisfies Kind;

export const hvdcLink = {
  name: 'HVDC_LINK',
  typeName: 'HvdcLink',
  one: 'HVDC link',
  many: 'HVDC links',
  short: 'Links',
  color: 'link',
  meaning: 'An HVDC link. The assets that name it stand behind it.',
  fields: {
    capacityMw: { ...powerLimit, label: 'Capacity', meaning: 'Most that its assets can send together, before losses.' },
    reverseCapacityMw: {
      ...powerLimit,
      label: 'Reverse capacity',
      absent: '0',
      meaning: 'Most that its assets can take together, after losses.',
    },
    lossFraction: {
      type: 'number',
      rule: belowOne,
      label: 'Losses',
      unit: 'share',
      default: 0,
      meaning: 'The part of the flow that is lost, either way; below 1.',
    },
    lossCurve,
    ...ramps,
    initialMw: {
      ...ramps.initialMw,
      rule: signedQuantity,
      meaning: `${ramps.initialMw.meaning} It is negative where its assets were taking power.`,
    },
    outages,
  },
  check(link, context, stated) {
    const isReversed = typeof link.initialMw === 'number' && link.initialMw < 0;
    if (isReversed && link.reverseCapacityMw === undefined) reject(context, 'initialMw', NEEDS_REVERSE_CAPACITY);
    checkLossCurve(link, context, stated);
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
      sentMw: {
        ...measuredPower,
        label: 'Sent',
        compared: true,
        drawnAs: 'bar',
        meaning: 'Sent by its assets; negative where they take.',
      },
      deliveredMw: { ...measuredPower, label: 'Delivered', meaning: 'What the plant receives: that less the losses.' },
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

export type CaseSite = Checked<typeof site>;
export type CaseHvdcLink = Checked<typeof hvdcLink>;
