import { correlation, indices, summarize } from '../data/statistics.js';
import { transformed, type Channel, type InputValues } from './channels.js';
import type { TargetState } from './target-state.js';

/** An input or a wind vector. Its first channel says the most: the value, or the speed. */
type Signal = Channel[];

const DIRECTION_NAME = /direction|(?<![a-z])(wd|w?dir|winddir)(?![a-z])/i;
const U_COMPONENT = /^u|(?<![a-z])u(?![a-z])/gi;

/** With several targets, each gets its closest signals in places of their own, so that one rule serves all sites. */
const OWN_SIGNALS = 2;
const MAX_SHARED_SIGNALS = 64;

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

/** The places of a target's channels known ahead, by how closely their changes from day to day follow the target's. */
export function rankPlaces(channels: Channel[], values: InputValues, { target, actual, axis }: TargetState): number[] {
  const changes = (series: Float64Array) => series.map((value, index) => value - (series[index - axis.perDay] ?? NaN));
  const own = changes(actual);
  return target.channels
    .map((channel, place) => ({
      channel: channels[channel],
      place,
      isFirst: target.channels.indexOf(channel) === place,
    }))
    .flatMap(({ channel, place, isFirst }) =>
      channel?.knownAhead && isFirst
        ? { place, closeness: Math.abs(correlation(changes(transformed(channel, values)), own)) }
        : [],
    )
    .sort((a, b) => b.closeness - a.closeness)
    .map(({ place }) => place);
}

/** The channels of a model, and for each target the ones it reads. All targets read equally many. */
export function chooseChannels(
  names: { knownAhead: string[]; past: string[]; runningTotals: string[] },
  values: InputValues,
  targets: Float64Array[],
): { channels: Channel[]; byTarget: number[][] } {
  const signals = [...signalsOf(names.knownAhead, true, values, names.runningTotals), ...signalsOf(names.past, false, values, names.runningTotals)];
  const channels = signals.flat();
  if (targets.length === 1) return { channels, byTarget: [indices(channels.length)] };

  const leading = signals.map((signal) => transformed(signal[0]!, values));
  const placesPerSignal = Math.max(0, ...signals.map((signal) => signal.length));
  const places = (signal: Signal) => indices(placesPerSignal).map((place) => channels.indexOf(signal[place]!));
  const byTarget = targets.map((actual) => {
    const closeness = new Map(signals.map((signal, at) => [signal, Math.abs(correlation(leading[at]!, actual))]));
    const ranked = signals.toSorted((a, b) => closeness.get(b)! - closeness.get(a)!);
    const own = ranked.slice(0, OWN_SIGNALS).flatMap(places);
    const shared =
      signals.length <= MAX_SHARED_SIGNALS ? signals : ranked.slice(OWN_SIGNALS, OWN_SIGNALS + MAX_SHARED_SIGNALS);
    // Of the others it reads the first channel only: a neighbour's wind speed helps, its direction hardly does.
    return [...own, ...shared.map((signal) => channels.indexOf(signal[0]!))];
  });
  return { channels, byTarget };
}
