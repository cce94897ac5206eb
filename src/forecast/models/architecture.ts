// The layers and their order are part of the stored format.
import type { Random } from '../../core/random.js';

export interface Architecture {
  kind: 'IMPROVED_LSTM' | 'LSTM' | 'RNN' | 'CNN';
  features: number;
  units: number;
  outputs: number;
}

export interface LayerShape {
  name: string;
  inputs: number;
  outputs: number;
}

export const DIRECTIONS = ['forward', 'backward'] as const;

/** Each convolution reads a step and the two that lie this far from it. */
export const DILATIONS = [1, 2, 4] as const;

const GATE_UNITS = 8;
const ATTENTION_UNITS = 8;

function bodyShapes({ kind, features, units }: Architecture): LayerShape[] {
  if (kind === 'CNN') {
    return DILATIONS.map((dilation, depth) => ({
      name: `convolution ${dilation}`,
      inputs: 3 * (depth === 0 ? features : 2 * units),
      outputs: 2 * units,
    }));
  }
  const cells = DIRECTIONS.map((name) => ({
    name,
    inputs: features + units,
    outputs: (kind === 'RNN' ? 1 : 4) * units,
  }));
  if (kind !== 'IMPROVED_LSTM') return cells;
  const gates = DIRECTIONS.flatMap((direction) => [
    { name: `${direction} gate hidden`, inputs: features + 2 * units, outputs: GATE_UNITS },
    { name: `${direction} gate scores`, inputs: GATE_UNITS, outputs: features },
  ]);
  return [...cells, ...gates, { name: 'attention', inputs: 2 * units, outputs: 3 * ATTENTION_UNITS }];
}

/** Weights lie in this order in one array: each layer's kernel, then its bias. */
export function layerShapes(architecture: Architecture): LayerShape[] {
  const { kind, features, units, outputs } = architecture;
  const context = kind === 'IMPROVED_LSTM' ? ATTENTION_UNITS : 0;
  return [
    ...bodyShapes(architecture),
    { name: 'head', inputs: features + 2 * units + context, outputs: units },
    { name: 'output', inputs: units, outputs },
  ];
}

export function weightCount(architecture: Architecture): number {
  return layerShapes(architecture).reduce((count, { inputs, outputs }) => count + (inputs + 1) * outputs, 0);
}

/** Glorot's uniform weights. The output starts near `outputBias`, so that training begins at the reference forecast. */
export function initialWeights(
  architecture: Architecture,
  outputBias: readonly number[],
  random: Random,
): Float32Array {
  const weights = new Float32Array(weightCount(architecture));
  let at = 0;
  for (const { name, inputs, outputs } of layerShapes(architecture)) {
    const limit = Math.sqrt(6 / (inputs + outputs)) * (name === 'output' ? 0.1 : 1);
    for (const end = at + inputs * outputs; at < end; at++) weights[at] = limit * (2 * random() - 1);
    if (name === 'output') weights.set(outputBias, at);
    at += outputs;
  }
  return weights;
}
