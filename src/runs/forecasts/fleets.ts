// Which series share a model.
import { contentHash } from '../../core/hash.js';
import type { Prepared } from './models.js';
import { trainsNetwork, type Source } from './spec.js';

/** Fewer series are soon trained one by one. */
export const MIN_FLEET_SIZE = 4;
/** A fleet's model loses to a baseline if it does for this share of the members; among many, a few always do. */
export const LOSING_SHARE_OF_FLEET = 0.2;

export const keyOf = ({ spec }: Source): string => spec.targets[0]!.series;

export function unitsOf({ seriesByKey }: Source, keys: readonly string[]): string[] {
  return keys.map((key) => seriesByKey.get(key)!.unit);
}

/** Equal for series of one kind with the same settings, whose inputs have the same units. */
export function likenessOf(source: Source): string {
  const { targets, knownAheadSeries, pastSeries, ...common } = source.spec;
  const { kind, vendorSeries, latitude, tiltDegrees } = targets[0]!;
  const given = [vendorSeries, latitude, tiltDegrees].map((detail) => detail !== undefined);
  const units = [knownAheadSeries, pastSeries].map((keys) => unitsOf(source, keys).sort());
  return contentHash([common, kind, kind === 'PV' ? given : given[0], units]);
}

function mayShare({ subject: { asset }, source: { spec }, pinned }: Prepared): boolean {
  // A linear expert reads years of its series for each forecast.
  return asset !== undefined && !asset.ownModel && !pinned && trainsNetwork(spec) && !spec.settings.linearExpert;
}

/** The fleets, and each other subject alone. */
export function groupFleets(all: readonly Prepared[]): Prepared[][] {
  const fleets = new Map<string, Map<string, Prepared>>();
  for (const prepared of all.filter(mayShare)) {
    const likeness = likenessOf(prepared.source);
    const members = fleets.get(likeness) ?? new Map<string, Prepared>();
    if (!members.has(keyOf(prepared.source))) members.set(keyOf(prepared.source), prepared);
    fleets.set(likeness, members);
  }
  // The order of a scenario's assets must not decide what is learned.
  const groups = [...fleets.values()]
    .filter(({ size }) => size >= MIN_FLEET_SIZE)
    .map((members) => [...members.keys()].sort().map((key) => members.get(key)!));
  const grouped = new Set(groups.flat());
  return [...groups, ...all.filter((prepared) => !grouped.has(prepared)).map((prepared) => [prepared])];
}

/** Members of a fleet as one source, so that they are read together. */
export function fleetSourceOf(members: readonly Source[]): Source {
  const first = members[0]!;
  const all = (list: 'knownAheadSeries' | 'pastSeries') => [...new Set(members.flatMap(({ spec }) => spec[list]))];
  return {
    spec: {
      ...first.spec,
      fleet: likenessOf(first),
      targets: members.map(({ spec: { targets, knownAheadSeries, pastSeries } }) => ({
        ...targets[0]!,
        inputs: { knownAheadSeries, pastSeries },
      })),
      knownAheadSeries: all('knownAheadSeries'),
      pastSeries: all('pastSeries'),
    },
    seriesByKey: new Map(members.flatMap(({ seriesByKey }) => [...seriesByKey])),
    neededBy: `The forecast of series "${keyOf(first)}" and its fleet`,
  };
}
