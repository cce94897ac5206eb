import { correlation, indices, summarize } from '../data/statistics.js';
import { transformed, type Channel, type InputValues } from './channels.js';
import { inputsBySite } from './sites.js';
import type { TargetState } from './target-state.js';

/** An input or a wind vector. Its first channel says the most: the value, or the speed. */
type Signal = Channel[];

const DIRECTION_NAME = /direction|(?<![a-z])(wd|w?dir|winddir)(?![a-z])/i;
const U_COMPONENT = /^u|(?<![a-z])u(?![a-z])/gi;

/** With several targets, each gets its closest signals in places of their own, so that one rule serves all sites. */
const OWN_SIGNALS = 2;
const MAX_SHARED_SIGNALS = 64;
/** Where names tell whose an input is, a target reads all its own, and of the other sites the most telling quantities. */
const SHARED_QUANTITIES = 2;

/** `v100` for `u100`, `wind_v` for `wind_u`. */
function northwardTwin(name: string, names: string[]): string | undefined {
  return [...name.matchAll(U_COMPONENT)]
    .map(({ index, 0: letter }) => name.slice(0, index) + (letter === 'u' ? 'v' : 'V') + name.slice(index + 1))
    .find((twin) => names.includes(twin));
}

function signalsOf(names: string[], knownAhead: boolean, values: InputValues, runningTotals: string[]): Signal[] {
  const twins = names.map((name) => northwardTwin(name, names));
  const signal = (inputs: string[], ...transforms: Channel['transform'][]): Signal =>
    transforms.map((transform) => {
      const { mean, deviation } = summarize(transformed({ inputs, transform }, values));
      return { inputs, knownAhead, transform, mean, deviation: deviation > 1e-9 ? deviation : 1 };
    });
  return names.flatMap((name, at) => {
    const twin = twins[at];
    if (twin !== undefined) return [signal([name, twin], 'speed', 'eastward', 'northward')];
    if (twins.includes(name)) return [];
    if (runningTotals.includes(name)) return [signal([name], 'increase')];
    const { min, max } = summarize(values.get(name)!);
    const inDegrees = DIRECTION_NAME.test(name) && min >= -180 && max <= 360 && max - min > 90;
    return [inDegrees ? signal([name], 'sine', 'cosine') : signal([name], 'value')];
  });
}

/** How closely a channel's changes from one day to the next follow a target's. The course of the day cancels in them. */
function closenessOfChanges(channel: Channel, values: InputValues, { actual, axis }: TargetState): number {
  const changes = (series: Float64Array) => series.map((value, index) => value - (series[index - axis.perDay] ?? NaN));
  return Math.abs(correlation(changes(transformed(channel, values)), changes(actual)));
}

/** The places of a target's channels known ahead, the most telling first. */
export function rankPlaces(channels: Channel[], values: InputValues, state: TargetState): number[] {
  const own = state.target.channels;
  return indices(own.length)
    .filter((place) => channels[own[place]!]?.knownAhead && own.indexOf(own[place]!) === place)
    .map((place) => ({ place, closeness: closenessOfChanges(channels[own[place]!]!, values, state) }))
    .sort((a, b) => b.closeness - a.closeness)
    .map(({ place }) => place);
}

/** For each target its own signals, and those that it shares. Null unless the names give most signals to a site. */
function signalsByName(signals: Signal[], values: InputValues, states: TargetState[]) {
  const quantities = inputsBySite(
    states.map(({ target }) => target.name),
    signals.map((signal) => signal[0]!.inputs[0]!),
  ).map((places) => places.map((place) => signals[place]!));
  const ofSites = new Set(quantities.flat());
  const others = signals.filter((signal) => !ofSites.has(signal));
  // Of so few, a neighbour's may well be the closer one.
  if (quantities.length <= OWN_SIGNALS || others.length >= ofSites.size) return null;
  const closeness = (sites: Signal[]) =>
    summarize(sites.map((signal, at) => closenessOfChanges(signal[0]!, values, states[at]!))).mean;
  const telling = quantities
    .map((sites) => ({ sites, closeness: closeness(sites) }))
    .sort((a, b) => b.closeness - a.closeness)
    .slice(0, Math.min(SHARED_QUANTITIES, Math.floor(MAX_SHARED_SIGNALS / states.length)));
  const shared = [...others, ...telling.flatMap(({ sites }) => sites)].slice(0, MAX_SHARED_SIGNALS);
  const widths = quantities.map((sites) => Math.max(...sites.map((signal) => signal.length)));
  return states.map((_, at) => ({ own: quantities.map((sites) => sites[at]!), widths, shared }));
}

function signalsByCloseness(signals: Signal[], values: InputValues, states: TargetState[]) {
  const leading = signals.map((signal) => transformed(signal[0]!, values));
  const widths = Array<number>(OWN_SIGNALS).fill(Math.max(0, ...signals.map((signal) => signal.length)));
  return states.map(({ actual }) => {
    const closeness = new Map(signals.map((signal, at) => [signal, Math.abs(correlation(leading[at]!, actual))]));
    const ranked = signals.toSorted((a, b) => closeness.get(b)! - closeness.get(a)!);
    const shared =
      signals.length <= MAX_SHARED_SIGNALS ? signals : ranked.slice(OWN_SIGNALS, OWN_SIGNALS + MAX_SHARED_SIGNALS);
    return { own: ranked.slice(0, OWN_SIGNALS), widths, shared };
  });
}

/** The channels of a model, and for each target the ones it reads. All targets read equally many. */
export function chooseChannels(set: {
  knownAhead: string[];
  past: string[];
  runningTotals: string[];
  inputs: InputValues;
  states: TargetState[];
}): { channels: Channel[]; byTarget: number[][] } {
  const { knownAhead, past, runningTotals, inputs, states } = set;
  const signals = [
    ...signalsOf(knownAhead, true, inputs, runningTotals),
    ...signalsOf(past, false, inputs, runningTotals),
  ];
  const channels = signals.flat();
  if (states.length === 1) return { channels, byTarget: [indices(channels.length)] };
  const chosen = signalsByName(signals, inputs, states) ?? signalsByCloseness(signals, inputs, states);
  const byTarget = chosen.map(({ own, widths, shared }) => [
    ...own.flatMap((signal, at) => indices(widths[at]!).map((place) => channels.indexOf(signal[place]!))),
    // Of the others it reads the first channel only: a neighbour's wind speed helps, its direction hardly does.
    ...shared.map((signal) => channels.indexOf(signal[0]!)),
  ]);
  return { channels, byTarget };
}
