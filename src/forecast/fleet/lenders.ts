import { correlation, summarize } from '../data/statistics.js';
import type { Target } from '../data/types.js';

/** The recent values of a series. All that are compared lie on one axis. */
export type Recent = Pick<Target, 'kind' | 'capacity' | 'latitude' | 'longitude'> & {
  values: Float64Array;
  unit: string;
};

export interface Loan {
  /** Position among the peers. */
  peer: number;
  /** The size of the newcomer over that of the peer, and what says so. */
  factor: number;
  basis: 'values' | 'capacity' | 'nothing';
}

/** Two days of sun or wind say less about a plant's size than its rating does. */
const DAYS_TO_OUTWEIGH_CAPACITY = 3;
const MIN_LOAD_DAYS = 1 / 8;

function sizeAgainst(own: Recent, peer: Recent, perDay: number): Omit<Loan, 'peer'> | null {
  const size = (of: Recent, other: Recent) =>
    summarize(of.values.map((value, at) => Math.abs(value) + 0 * other.values[at]!));
  const [ofOwn, ofPeer] = [size(own, peer), size(peer, own)];
  const byCapacity = own.capacity && peer.capacity ? own.capacity / peer.capacity : null;
  const neededDays = own.kind === 'LOAD' ? MIN_LOAD_DAYS : byCapacity ? DAYS_TO_OUTWEIGH_CAPACITY : 1;
  if (ofOwn.count >= neededDays * perDay && ofOwn.mean > 0 && ofPeer.mean > 0)
    return { factor: ofOwn.mean / ofPeer.mean, basis: 'values' };
  if (byCapacity) return { factor: byCapacity, basis: 'capacity' };
  return own.unit === peer.unit ? { factor: 1, basis: 'nothing' } : null;
}

/** In degrees of latitude; NaN where a position is unknown. */
function distance({ latitude = NaN, longitude = NaN }: Recent, peer: Recent): number {
  const eastward = (longitude - (peer.longitude ?? NaN)) * Math.cos((latitude * Math.PI) / 180);
  return Math.hypot(latitude - (peer.latitude ?? NaN), eastward);
}

/** The peer that has run most like the newcomer; before its first day the nearest, or else the one of middle size. */
export function chooseLender(own: Recent, peers: Recent[], perDay: number): Loan | null {
  const loans = peers.flatMap((peer, at) => {
    const { count, mean } = summarize(peer.values);
    const size = count > 0 && sizeAgainst(own, peer, perDay);
    return size ? { loan: { ...size, peer: at }, peer, mean } : [];
  });
  const founded = loans.filter(({ loan }) => loan.basis !== 'nothing');
  const bySize = (founded.length > 0 ? founded : loans).sort((a, b) => a.mean - b.mean);
  const hasADay = summarize(own.values).count >= perDay;
  const unlikeness = bySize.map(({ peer }) => (hasADay ? -correlation(own.values, peer.values) : distance(own, peer)));
  const best = unlikeness.indexOf(summarize(unlikeness).min);
  return bySize[best < 0 ? Math.floor(bySize.length / 2) : best]?.loan ?? null;
}
