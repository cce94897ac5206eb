import { clamp } from '../../core/numbers.js';
import type { Batch } from '../models/network.js';
import { FEATURE_LIMIT, standardized, type Channel, type InputValues } from './channels.js';
import { EarlierDays } from './earlier-days.js';
import { FEATURES, type FeatureName } from './feature-set.js';
import { lastKnown } from './recent-errors.js';
import type { Moment, TargetState } from './target-state.js';

/** A run of periods of one target, as seen at an issue time. */
export interface Window {
  target: number;
  start: number;
  /** The first period not yet observed. */
  issue: number;
  /** Training hides the vendor's forecast now and then, so that the model can do without it. */
  vendorUntil: number;
}

/** `moments` are in the order of the batch: step by step, and window by window within a step. */
export interface WindowBatch extends Batch {
  moments: Moment[];
}

/** What a network reads. Part of the stored format. */
export interface Layout {
  windowSteps: number;
  features: FeatureName[];
  channels: Channel[];
  /** The places among a target's channels that are also read as changes from earlier days. */
  comparedPlaces?: number[];
}

/** A measurement says less the older it is. */
const PAST_INPUT_HOURS = 12;

/** From the last day observed, from the week before, and from the last week's mean. */
const CHANGES = 3;

/** A row holds the features, the target's channels, their changes and, with several targets, a flag for each; then padding. */
export function rowWidth(layout: Layout, targets: { channels: number[] }[]): number {
  const flags = targets.length > 1 ? targets.length : 0;
  const changes = CHANGES * (layout.comparedPlaces?.length ?? 0);
  return 4 * Math.ceil((layout.features.length + targets[0]!.channels.length + changes + flags) / 4);
}

/** Turns windows into a network's input. */
export class WindowSource {
  private readonly width: number;
  private readonly channels: { values: Float64Array; lastKnown?: Int32Array; earlier?: EarlierDays }[];

  constructor(
    readonly layout: Layout,
    readonly states: TargetState[],
    inputs: InputValues,
  ) {
    this.width = rowWidth(
      layout,
      states.map(({ target }) => target),
    );
    this.channels = layout.channels.map((channel) => {
      const values = standardized(channel, inputs);
      return { values, lastKnown: channel.knownAhead ? undefined : lastKnown(values) };
    });
  }

  /** `actual` and `weight` are left at zero. */
  batch(windows: Window[], states = this.states): WindowBatch {
    const [steps, size] = [this.layout.windowSteps, windows.length];
    const features = new Float32Array(steps * size * this.width);
    const definitions = this.layout.features.map((name) => FEATURES[name].value);
    const moments: Moment[] = [];
    for (let step = 0; step < steps; step++) {
      for (const { target, start, issue, vendorUntil } of windows) {
        const moment = states[target]!.moment(start + step, issue, start + step < vendorUntil);
        let at = moments.length * this.width;
        for (const value of definitions) features[at++] = clamp(value(moment), -FEATURE_LIMIT, FEATURE_LIMIT);
        for (const channel of moment.state.target.channels)
          features[at++] = channel < 0 ? 0 : this.read(channel, moment);
        for (const place of this.layout.comparedPlaces ?? []) {
          this.writeChanges(moment.state.target.channels[place]!, moment, features, at);
          at += CHANGES;
        }
        if (this.states.length > 1) features[at + target] = 2;
        moments.push(moment);
      }
    }
    const [actual, weight] = [new Float32Array(moments.length), new Float32Array(moments.length)];
    return { steps, size, features, actual, weight, moments };
  }

  /** What each place of a target's row is reported as; none for padding. */
  labels(target: number): (string | undefined)[] {
    const { features, channels, comparedPlaces = [] } = this.layout;
    const own = this.states[target]!.target.channels.map((channel) => channels[channel]?.inputs.join(' and '));
    return [
      ...features.map((name) => FEATURES[name].group),
      ...own,
      ...comparedPlaces.flatMap((place) => Array<string | undefined>(CHANGES).fill(own[place])),
      ...(this.states.length > 1 ? this.states.map(() => 'site') : []),
    ];
  }

  private writeChanges(place: number, { index, issue, sameTime, state }: Moment, row: Float32Array, at: number): void {
    const channel = this.channels[place];
    if (!channel || channel.lastKnown) return;
    const earlier = (channel.earlier ??= new EarlierDays(channel.values, state.axis.perDay));
    const value = earlier.at(index);
    row[at] = value - earlier.at(sameTime);
    row[at + 1] = value - earlier.at(state.profile.sameTime(index, issue, 7));
    row[at + 2] = value - earlier.level(issue);
  }

  private read(channel: number, { index, seen, state }: Moment): number {
    const { values, lastKnown } = this.channels[channel]!;
    if (!lastKnown) return values[index]!;
    const last = lastKnown[seen] ?? -1;
    return last < 0 ? 0 : values[last]! * Math.exp((last - index) / state.axis.perHour / PAST_INPUT_HOURS);
  }
}
