import { quantity, type PerPeriodValue } from '../../fields/rules.js';
import type { Carry, Physics } from '../../parts/behaviour.js';
import type { TimeAxis } from '../../parts/calendar.js';
import type { Timeline } from '../../parts/horizon.js';
import type { CaseHvdcLink } from './fields.js';

/** Limits apply to the power sent, before losses. */
export interface ResolvedLink {
  key: string;
  out: Uint8Array;
  /** 0 in an outage. */
  capacityMw: Float64Array;
  lossFraction: number;
  /** Indices into the wind farms, then PV plants. */
  plants: number[];
  /** Of its plants together. */
  availableMw: Float64Array;
  rampUpMw: number;
  /** The largest fall into each period; widened only where `initialMw` would otherwise leave no flow possible. */
  rampDownMw: Float64Array;
  initialMw: number | undefined;
}

export interface LinkPlant {
  links: ResolvedLink[];
}

/** A link decides nothing: it carries what its plants send. */
export interface Sent {
  renewableMw: Float64Array[];
}

type Sender = { key: string; hvdcLink?: string; availableMw: PerPeriodValue; outages?: CaseHvdcLink['outages'] };
type Senders = Record<'windFarms' | 'pvPlants', Sender[]>;

export interface LinkCase {
  hvdcLinks: CaseHvdcLink[];
}

export function sentMw({ plants }: ResolvedLink, { renewableMw }: Sent, t: number): number {
  return plants.reduce((sum, plant) => sum + renewableMw[plant]![t]!, 0);
}

export function previousMw(link: ResolvedLink, sent: Sent, t: number): number | undefined {
  return t === 0 ? link.initialMw : sentMw(link, sent, t - 1);
}

function resolveLink(link: CaseHvdcLink, senders: Sender[], timeline: Timeline): ResolvedLink {
  const plants = [...senders.keys()].filter((plant) => senders[plant]!.hvdcLink === link.key);
  const availableMw = timeline.total(plants.map((k) => timeline.values(senders[k]!.availableMw, senders[k]!.outages)));
  const capacityMw = timeline.values(link.capacityMw, link.outages);
  const rampDownMw = timeline.values((link.rampDownMwPerHour ?? Infinity) * timeline.stepHours);
  let lowestMw = link.initialMw ?? 0;
  for (let t = 0; t < timeline.periods && lowestMw > 0; t++) {
    rampDownMw[t] = Math.max(rampDownMw[t]!, lowestMw - Math.min(capacityMw[t]!, availableMw[t]!));
    lowestMw -= rampDownMw[t]!;
  }
  const { key, lossFraction, initialMw } = link;
  const rampUpMw = (link.rampUpMwPerHour ?? Infinity) * timeline.stepHours;
  const out = timeline.out(link.outages);
  return { key, out, capacityMw, lossFraction, plants, availableMw, rampUpMw, rampDownMw, initialMw };
}

export const linkPhysics: Physics<LinkCase & Senders, LinkPlant, object> = {
  resolve({ hvdcLinks, windFarms, pvPlants }, timeline) {
    const senders = [...windFarms, ...pvPlants];
    return { links: hvdcLinks.map((link) => resolveLink(link, senders, timeline)) };
  },
  toSchedule: () => ({}),
  fromSchedule: () => ({}),
};

export const linkCarry: Carry<CaseHvdcLink, { powerMw?: number }> = {
  fields: { powerMw: quantity.optional() },
  initial: ({ initialMw }) => ({ powerMw: initialMw }),
  reached: ({ key }, schedule, period, { windFarms, pvPlants }: TimeAxis & Senders) => ({
    powerMw: [...windFarms, ...pvPlants]
      .filter((plant) => plant.hvdcLink === key)
      .reduce((sum, plant) => sum + Math.max(0, schedule[plant.key]!.powerMw![period - 1]!), 0),
  }),
  resumed: (link, { powerMw = link.initialMw }) => ({ ...link, initialMw: powerMw }),
};
