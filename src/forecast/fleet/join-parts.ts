import { packWeights } from '../prediction/weights.js';
import { averageCurve } from '../training/loss-curve.js';
import type { FleetPart, SharedNetworks } from './types.js';

export function joinFleetParts(parts: FleetPart[]): SharedNetworks {
  const networks = parts.flatMap((part) => part.networks).sort((a, b) => a.position - b.position);
  return {
    design: parts[0]!.design,
    lossCurve: averageCurve(networks.map(({ curve }) => curve)),
    weights: packWeights(networks.map(({ weights }) => weights)),
  };
}
