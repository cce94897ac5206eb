// Runs the steps in build-steps/ in the order of their names. Each step skips what is up to date.
// Arguments pick steps by name: `node scripts/build.js prisma server`.
import { readdirSync } from 'node:fs';
import { projectRoot } from './files.js';

process.chdir(projectRoot);
const wanted = process.argv.slice(2);
for (const file of readdirSync('scripts/build-steps').sort()) {
  if (wanted.length > 0 && !wanted.some((name) => file.endsWith(`-${name}.js`))) continue;
  const { build } = await import(`./build-steps/${file}`);
  await build();
}
