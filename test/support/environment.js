import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';
import { takeServerProcess } from './server-processes.js';

const HOT_GLOBALS = ['Math', 'Number', 'Array', 'Object', 'Float32Array', 'Float64Array', 'Int32Array', 'Uint8Array'];

/**
 * In jest's sandbox every read of a global calls out of JavaScript, which slows the engines' loops several times over.
 * A constant of the same name in the script scope is found first, and costs nothing.
 */
export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.takeServerProcess = takeServerProcess;
    runInContext(`const { ${HOT_GLOBALS.join()} } = globalThis;`, this.getVmContext());
  }
}
