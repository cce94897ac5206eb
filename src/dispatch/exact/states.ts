import type { Bounds, Programme, StateChain } from '../parts/programme.js';
import { copyBounds } from './convex/solution.js';

/** The programme's bounds with every unit's states, and so its starts and stops, fixed. */
export function fixStates(programme: Programme, statesOf: (chain: StateChain) => ArrayLike<number>): Bounds {
  const bounds = copyBounds(programme);
  const fix = (column: number, value: number) => (bounds.lower[column] = bounds.upper[column] = value);
  for (const chain of programme.states) {
    const states = statesOf(chain);
    chain.on.forEach((column, t) => {
      const change = states[t]! - (states[t - 1] ?? Number(chain.initiallyOn));
      fix(column, states[t]!);
      fix(chain.start[t]!, Math.max(0, change));
      fix(chain.stop[t]!, Math.max(0, -change));
    });
  }
  return bounds;
}

/** The programme's bounds with its states and integers fixed where a solution has them. */
export function fixWhole(programme: Programme, values: Float64Array): Bounds {
  const bounds = fixStates(programme, (chain) => chain.on.map((column) => Math.round(values[column]!)));
  for (const column of programme.integers) bounds.lower[column] = bounds.upper[column] = Math.round(values[column]!);
  return bounds;
}

/**
 * The states that best follow a relaxed solution while keeping the minimum times: on where it is above the threshold.
 * A shortest path over the periods at whose start the unit is free to change its state.
 */
export function roundStates(chain: StateChain, bounds: Bounds, relaxed: Float64Array, threshold: number): Uint8Array {
  const periods = chain.on.length;
  const isForcedOff = (t: number) => bounds.upper[chain.on[t]!] === 0;
  const misfit = (t: number, state: number) => {
    if (state === 1 ? isForcedOff(t) : bounds.lower[chain.on[t]!] === 1) return Infinity;
    const excess = relaxed[chain.on[t]!]! - threshold;
    return state === 1 ? Math.max(0, -excess) : Math.max(0, excess);
  };
  // Node 2·t + state: the unit has that state up to period t, and may leave it.
  const distance = new Float64Array(2 * periods + 2).fill(Infinity);
  const origin = new Int32Array(distance.length);
  distance[Number(chain.initiallyOn)] = 0;
  for (let node = 0; node < 2 * periods; node++) {
    for (const state of [0, 1]) {
      const heldPeriods = state === node % 2 ? 1 : state === 1 ? chain.minUpPeriods : chain.minDownPeriods;
      const end = Math.min(periods, (node >> 1) + heldPeriods);
      let t = node >> 1;
      let length = distance[node]!;
      do length += misfit(t++, state);
      while (t < end && !(state === 1 && isForcedOff(t)));
      if (length < distance[2 * t + state]!) [distance[2 * t + state], origin[2 * t + state]] = [length, node];
    }
  }
  const states = new Uint8Array(periods);
  let node = 2 * periods + Number(distance[2 * periods + 1]! < distance[2 * periods]!);
  for (; node > 1; node = origin[node]!) states.fill(node % 2, origin[node]! >> 1, node >> 1);
  return states;
}
