// A program of its own, because native TensorFlow can kill the process that loads it, as on a processor without AVX.
import * as tf from '@tensorflow/tfjs';
import { loadNative, NATIVE_BACKEND, selfCheck } from './backend.js';

tf.enableProdMode();
loadNative();
process.stdout.write(`\n${JSON.stringify(await selfCheck(NATIVE_BACKEND))}`);
