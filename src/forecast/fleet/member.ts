// What lets one network read any series of a fleet: the same places in a row, whatever the inputs are called.
import { correlation, indices } from '../data/statistics.js';
import { chooseChannels } from '../features/channel-choice.js';
import { knotOf, RESPONSE_KNOTS, standardized, transformed, type Channel } from '../features/channels.js';
import { learnTypicalWeek, typicalAt } from '../features/typical-week.js';
import { rowWidth, WindowSource } from '../features/windows.js';
import type { Architecture } from '../models/architecture.js';
import { FITTED_LEVELS } from '../models/quantiles.js';
import type { ModelKind } from '../data/settings.js';
import type { TrainingSet } from '../training/training-set.js';
import type { FleetDesign, Member } from './types.js';

export const RESPONSE = 'response';

/** How far the member lies from its typical value at each size of an input, in units of its usual error. */
function responseTo(channel: Channel, set: TrainingSet): number[] {
  const state = set.states[0]!;
  const knots = indices(RESPONSE_KNOTS).map(() => ({ sum: 0, count: 0 }));
  standardized(channel, set.inputs).forEach((value, index) => {
    const gap = state.actual[index]! - typicalAt(state, index);
    if (Number.isNaN(gap + value)) return;
    const knot = knots[Math.round(knotOf(value))]!;
    knot.sum += gap / state.target.spread.own;
    knot.count++;
  });
  // A size that was never seen is answered like the nearest that was.
  const seen = indices(RESPONSE_KNOTS).filter((at) => knots[at]!.count > 0);
  return knots.map((_, at) => {
    const nearest = knots[seen.toSorted((a, b) => Math.abs(a - at) - Math.abs(b - at))[0] ?? at]!;
    return nearest.sum / nearest.count || 0;
  });
}

/**
 * A member's channels by the part that they play. Of its inputs in one unit, the one closest to the target comes first.
 * Each is also given as the member's response to it, since heat raises one load and lowers another. Sets a load's typical week.
 */
export function channelsByPlace(set: TrainingSet, { inputUnits }: Member): Map<string, Channel> {
  const { actual, target } = set.states[0]!;
  if (target.kind === 'LOAD') target.typicalWeek = learnTypicalWeek(set.states[0]!);
  const { channels } = chooseChannels(set);
  const leading = channels.filter((channel, at) => channel.inputs[0] !== channels[at - 1]?.inputs[0]);
  const signals = leading
    .map((first) => ({ first, closeness: Math.abs(correlation(transformed(first, set.inputs), actual)) }))
    .sort((a, b) => b.closeness - a.closeness);
  const byPlace = new Map<string, Channel>();
  for (const { first } of signals) {
    const group = `${first.knownAhead ? 'ahead' : 'past'} ${inputUnits[first.inputs[0]!]}`;
    let rank = 1;
    while (byPlace.has(`${group} ${rank} ${first.transform}`)) rank++;
    for (const channel of channels.filter(({ inputs }) => inputs[0] === first.inputs[0]))
      byPlace.set(`${group} ${rank} ${channel.transform}`, channel);
    byPlace.set(`${group} ${rank} ${first.transform} ${RESPONSE}`, { ...first, response: responseTo(first, set) });
  }
  return byPlace;
}

/** Sets the member's channels, and says how its windows are read. */
export function readerOf(kind: ModelKind, design: FleetDesign, set: TrainingSet, byPlace: Map<string, Channel>) {
  const { plan, places, ...common } = design;
  const channels = places.flatMap((place) => byPlace.get(place) ?? []);
  const { target } = set.states[0]!;
  target.channels = places.map((place) => channels.indexOf(byPlace.get(place)!));
  const layout = { ...common, channels };
  const architecture: Architecture = {
    kind: kind as Architecture['kind'],
    features: rowWidth(layout, [target]),
    units: plan.units,
    outputs: FITTED_LEVELS.length,
  };
  return { architecture, source: new WindowSource(layout, set.states, set.inputs) };
}
