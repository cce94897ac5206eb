// `node .ci/examples.js FOLDER PAGE…` runs the pages' examples against the package installed in FOLDER.
// A page's `sh` blocks run as one script; each `ts` block is type-checked and run.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

const [folder, ...pages] = process.argv.slice(2);
cpSync('docs/examples', join(folder, 'docs/examples'), { recursive: true });

const env = {
  ...process.env,
  PATH: join(folder, 'node_modules/.bin') + delimiter + process.env.PATH,
  PORT: execFileSync(process.execPath, ['.ci/free-port.js'], { encoding: 'utf8' }),
  DATABASE_URL: undefined,
  WINDLASS_DATA_DIR: join(folder, 'data'),
};
const run = (program, ...args) => execFileSync(program, args, { cwd: folder, env, stdio: 'inherit', timeout: 900_000 });

function runShell(blocks) {
  // The other steps of CI run `npm start` and `npm test`, and the installation stands in for `npm link`.
  const script = blocks.join('').replace(/^npm .*$/gm, '');
  run('bash', '-euo', 'pipefail', '-c', `trap 'jobs -p | xargs -r kill; wait' EXIT\n${script}`);
}

function runTypeScript(code) {
  writeFileSync(join(folder, 'example.ts'), code);
  const options = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023'];
  run(resolve('node_modules/.bin/tsc'), ...options, 'example.ts');
  run(process.execPath, 'example.js');
}

for (const page of pages) {
  console.log(`-- ${page}`);
  const blocks = [...readFileSync(page, 'utf8').matchAll(/^```(sh|ts)\n(.*?)^```/gms)];
  assert.ok(blocks.length > 0, `${page} has no examples.`);
  const codeIn = (language) => blocks.filter((block) => block[1] === language).map((block) => block[2]);
  runShell(codeIn('sh'));
  codeIn('ts').forEach(runTypeScript);
}
