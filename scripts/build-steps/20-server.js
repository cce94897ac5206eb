import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { filesUnder, isStale, writeAtomically } from '../files.js';
import { BUNDLED_SOURCE } from './25-dispatch-command.js';

const NOT_FOR_NODE = /^src[\\/]console[\\/]|[\\/]assembly[\\/]|\.d\.ts$/;

export async function build() {
  for (const source of filesUnder('src')) {
    if (!source.endsWith('.ts') || NOT_FOR_NODE.test(source) || source === join(BUNDLED_SOURCE)) continue;
    const output = join('dist', relative('src', source)).replace(/\.ts$/, '.js');
    if (!isStale(output, [source, '.swcrc'])) continue;
    const { transformSync } = await import('@swc/core');
    const { code } = transformSync(readFileSync(source, 'utf8'), { filename: source });
    writeAtomically(output, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
  }
}
