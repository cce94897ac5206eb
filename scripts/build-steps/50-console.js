import { execFileSync } from 'node:child_process';
import { utimesSync } from 'node:fs';
import { isStale } from '../files.js';

const SOURCE = 'src/console';
const TYPES = `${SOURCE}/generated/schema.d.ts`;

function generateTypes() {
  const command = ['node_modules/gql.tada/bin/cli.js', 'generate-output', '--tsconfig', `${SOURCE}/tsconfig.json`];
  execFileSync(process.execPath, [...command, '--output', TYPES], { stdio: ['ignore', 'ignore', 'inherit'] });
  // The generator leaves an unchanged file alone, which would then look stale for ever.
  utimesSync(TYPES, new Date(), new Date());
}

export async function build() {
  if (isStale(TYPES, ['graphql/schema.graphql'])) generateTypes();
  if (!isStale('dist/console/index.html', [SOURCE, 'package-lock.json'])) return;
  const vite = await import('vite');
  await vite.build({
    root: SOURCE,
    configFile: false,
    logLevel: 'error',
    build: { outDir: '../../dist/console', emptyOutDir: true, license: { fileName: 'licenses.txt' } },
  });
}
