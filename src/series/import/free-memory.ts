import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Table } from '../../tables/index.js';

const LARGE_INTERVALS = 250_000;

let collect: (() => void) | undefined;

/** V8 frees large buffers late: left alone, the file's text and each column's copies add up to the peak of memory. */
export function freeMemoryIfLarge({ length }: Table): void {
  if (length < LARGE_INTERVALS) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
}
