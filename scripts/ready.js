// Makes a fresh clone runnable with Node alone: installs what is missing, then builds what is out of date.
import { execSync } from 'node:child_process';
import { isStale, projectRoot } from './files.js';

process.chdir(projectRoot);
if (isStale('node_modules/.package-lock.json', ['package-lock.json'])) {
  console.error('Installing dependencies…');
  execSync('npm ci --include=dev --no-audit', { stdio: ['ignore', process.stderr, 'inherit'] });
}
await import('./build.js');
