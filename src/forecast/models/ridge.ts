// Ridge regression that gives little weight to outliers. It needs an open backend.
import * as tf from '@tensorflow/tfjs';
import { indices } from '../data/statistics.js';

const HUBER_ROUNDS = 2;

type Vector = Float32Array | Float64Array;

function dot(first: Vector, second: Vector, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += first[at]! * second[at]!;
  return sum;
}

function addScaled(sum: Float64Array, values: Vector, factor: number, length: number): void {
  for (let at = 0; at < length; at++) sum[at]! += factor * values[at]!;
}

function weigh(into: Float32Array, values: Float64Array, weights: Float64Array): Float32Array {
  for (let at = 0; at < into.length; at++) into[at] = values[at]! * weights[at]!;
  return into;
}

/** Cholesky's factor L of XᵀX + penalty · I. The product's rounding to single precision is far below the penalty. */
function factorOf(turned: Float32Array, size: number, penalty: number): Float64Array[] {
  const product = tf.tidy(() => {
    const matrix = tf.tensor2d(turned, [size, turned.length / size]);
    return tf.matMul(matrix, tf.transpose(matrix));
  });
  const gram = new Float64Array(product.dataSync());
  product.dispose();
  const factor = indices(size).map((row) => gram.subarray(row * size, (row + 1) * size));
  for (const [at, row] of factor.entries()) {
    forward(factor, row, at);
    row[at] = Math.sqrt(row[at]! + penalty - dot(row, row, at));
  }
  return factor;
}

/** L⁻¹ · values, in place. */
function forward(factor: Float64Array[], values: Float64Array, length = values.length): Float64Array {
  for (let at = 0; at < length; at++) values[at] = (values[at]! - dot(factor[at]!, values, at)) / factor[at]![at]!;
  return values;
}

function solve(factor: Float64Array[], values: Float64Array): Float64Array {
  forward(factor, values);
  for (let at = values.length - 1; at >= 0; at--) {
    values[at]! /= factor[at]![at]!;
    addScaled(values, factor[at]!, -values[at]!, at);
  }
  return values;
}

/** Huber's way: each target is drawn in to within the mean error of the fit, so that a refit needs no new factor. */
function drawIn(targets: Float64Array, fitted: Float64Array, weights: Float64Array): Float64Array {
  let [errors, total] = [0, 0];
  for (let row = 0; row < targets.length; row++) {
    errors += Math.abs(targets[row]! - fitted[row]!);
    total += weights[row]!;
  }
  for (let row = 0; row < targets.length; row++) {
    const limit = (errors / total) * weights[row]!;
    fitted[row]! += Math.max(-limit, Math.min(limit, targets[row]! - fitted[row]!));
  }
  return fitted;
}

/**
 * Predicts each of the first `count` rows from all the others. A row counts by the square of its entry in `roots`,
 * and not at all where its target is NaN.
 */
export function ridgePredictions(
  columns: Float64Array[],
  targets: Float64Array,
  { roots, penalty, count }: { roots: Float64Array; penalty: number; count: number },
): number[] {
  const rows = targets.length;
  const weights = roots.map((root, row) => (Number.isNaN(targets[row]) ? 0 : root));
  const turned = new Float32Array(columns.length * rows);
  const weighted = columns.map((column, at) => weigh(turned.subarray(at * rows, (at + 1) * rows), column, weights));
  const factor = factorOf(turned, columns.length, penalty);
  const fit = (values: Float64Array) =>
    solve(factor, new Float64Array(weighted.map((column) => dot(column, values, rows))));

  const given = targets.map((target, row) => target * weights[row]! || 0);
  let drawnIn: Float64Array = given;
  let slopes = fit(given);
  for (let round = 0; round < HUBER_ROUNDS; round++) {
    const fitted = new Float64Array(rows);
    weighted.forEach((column, at) => addScaled(fitted, column, slopes[at]!, rows));
    drawnIn = drawIn(given, fitted, weights);
    slopes = fit(drawnIn);
  }

  const features = new Float64Array(columns.length);
  return indices(count).map((row) => {
    for (let at = 0; at < features.length; at++) features[at] = columns[at]![row]!;
    const prediction = dot(features, slopes, slopes.length);
    if (weights[row] === 0) return prediction;
    // A row's leverage says how much of its fit it owes to its own target.
    const leverage = weights[row]! ** 2 * dot(forward(factor, features), features, features.length);
    return prediction - (leverage / (1 - leverage)) * (drawnIn[row]! / weights[row]! - prediction);
  });
}
