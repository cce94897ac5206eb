import { execFileSync } from 'node:child_process';
import { filesUnder, isStale } from '../files.js';

export function build() {
  const schemaFiles = filesUnder('prisma').filter((file) => file.endsWith('.prisma'));
  if (!isStale('src/platform/generated/client.ts', schemaFiles)) return;
  execFileSync(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--schema', 'prisma'], {
    stdio: ['ignore', 'ignore', 'inherit'],
    // Generating needs no schema engine, but Prisma downloads one unless this names an executable.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  });
}
