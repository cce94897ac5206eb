import { clamp } from '../../core/numbers.js';
import { tamed } from '../features/earlier-days.js';
import type { Window, WindowSource } from '../features/windows.js';
import type { Batch } from '../models/network.js';
import { randomInteger, type Random } from '../../core/random.js';
import { indices } from '../data/statistics.js';
import type { Reach } from './folds.js';
import type { TrainingSet } from './training-set.js';

/** Of the windows, this share is seen at the lead asked for, and the rest at any lead up to two weeks. */
const TYPICAL_SHARE = 0.6;
const LONGEST_LEAD_DAYS = 14;
const VENDOR_HIDDEN_SHARE = 0.1;

/** Draws windows, each with an issue time of its own, whose loss counts only in the periods admitted. */
export class Sampler {
  private readonly admitted: Uint8Array[];
  private readonly candidates: Int32Array;

  constructor(
    private readonly set: TrainingSet,
    private readonly source: WindowSource,
    private readonly reach: Reach,
    admits: (index: number) => boolean,
  ) {
    this.admitted = set.usable.map((usable, target) =>
      usable.map((flag, index) => Number(flag && index >= set.firstIssue[target]! && admits(index))),
    );
    const { length } = set.axis;
    this.candidates = new Int32Array(set.states.length * length)
      .map((_, place) => place)
      .filter((place) => this.admitted[Math.floor(place / length)]![place % length] === 1);
  }

  get periods(): number {
    return this.candidates.length;
  }

  windows(count: number, random: Random): Window[] {
    return indices(count).map(() => this.draw(random));
  }

  drawBatch(count: number, random: Random): Batch {
    const windows = this.windows(count, random);
    const batch = this.source.batch(windows);
    let total = 0;
    batch.moments.forEach(({ state, index, anchor, unit, shape, lastDay }, row) => {
      const { target, start, issue } = windows[row % windows.length]!;
      if (index < issue || !this.admitted[target]![index]) return;
      const actual = state.actual[index]!;
      batch.actual[row] = ((lastDay ? tamed(actual, lastDay) : actual) - anchor) / unit;
      // A window with few periods after its issue time would otherwise teach next to nothing about short leads.
      total += batch.weight[row] = shape / Math.sqrt(Math.min(batch.steps, start + batch.steps - issue));
    });
    return { ...batch, weight: batch.weight.map((weight) => weight / total) };
  }

  private draw(random: Random): Window {
    const { axis, firstIssue } = this.set;
    const { lead, horizon } = this.reach;
    const steps = this.source.layout.windowSteps;
    const place = this.candidates[randomInteger(random, 0, this.candidates.length - 1)]!;
    const [target, index] = [Math.floor(place / axis.length), place % axis.length];
    const ahead =
      random() < TYPICAL_SHARE
        ? lead + randomInteger(random, Math.min(horizon, steps / 2), horizon)
        : Math.ceil((LONGEST_LEAD_DAYS * axis.perDay) ** random());
    const end = clamp(index + randomInteger(random, 1, Math.min(steps, ahead)), steps, axis.length);
    const start = end - steps;
    const hidden = random() < VENDOR_HIDDEN_SHARE;
    return {
      target,
      start,
      issue: clamp(end - ahead, firstIssue[target]!, index),
      vendorUntil: hidden ? start + randomInteger(random, -2 * steps, steps) : Infinity,
    };
  }
}
