// What lets one network read any series of a fleet: the same places in a row, whatever the inputs are called.
import { correlation } from '../data/statistics.js';
import { chooseChannels } from '../features/channel-choice.js';
import { transformed, type Channel } from '../features/channels.js';
import { rowWidth, WindowSource } from '../features/windows.js';
import type { Architecture } from '../models/architecture.js';
import { FITTED_LEVELS } from '../models/quantiles.js';
import type { ModelKind } from '../data/settings.js';
import type { TrainingSet } from '../training/training-set.js';
import type { FleetDesign, Member } from './types.js';

export const WEIGHTED = 'weighted';

/**
 * A member's channels by the part that they play. Of its inputs in one unit, the one closest to the target comes first.
 * Each is also given weighted by that closeness, since heat raises one load and lowers another.
 */
export function channelsByPlace(set: TrainingSet, { inputUnits }: Member): Map<string, Channel> {
  const { actual } = set.states[0]!;
  const { channels } = chooseChannels(set);
  const leading = channels.filter((channel, at) => channel.inputs[0] !== channels[at - 1]?.inputs[0]);
  const signals = leading
    .map((first) => ({ first, gain: correlation(transformed(first, set.inputs), actual) }))
    .sort((a, b) => Math.abs(b.gain) - Math.abs(a.gain));
  const byPlace = new Map<string, Channel>();
  for (const { first, gain } of signals) {
    const group = `${first.knownAhead ? 'ahead' : 'past'} ${inputUnits[first.inputs[0]!]}`;
    let rank = 1;
    while (byPlace.has(`${group} ${rank} ${first.transform}`)) rank++;
    for (const channel of channels.filter(({ inputs }) => inputs[0] === first.inputs[0]))
      byPlace.set(`${group} ${rank} ${channel.transform}`, channel);
    byPlace.set(`${group} ${rank} ${first.transform} ${WEIGHTED}`, { ...first, gain });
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
