// `node .ci/main-job.js FOLDER COMMAND…` starts the demo as a user would, dispatches another day through GraphQL,
// and checks that Ctrl-C leaves nothing running.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 15 * 60_000;
const [cwd, program, ...args] = process.argv.slice(2);
const dataFolder = mkdtempSync(join(tmpdir(), 'windlass-main-job-'));
chmodSync(dataFolder, 0o755);

// Its own process group, which a signal reaches as a terminal's would.
const env = { ...process.env, PORT: '0', WINDLASS_DATA_DIR: dataFolder, DATABASE_URL: undefined };
const server = spawn(program, args, { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
const closed = once(server, 'close');
let output = '';
server.stdout.setEncoding('utf8').on('data', (text) => (output += text));

const isAlive = () => server.exitCode === null && server.signalCode === null;

async function until(look) {
  for (const deadlineMs = Date.now() + PATIENCE_MS; Date.now() < deadlineMs; await sleep(250)) {
    assert.ok(isAlive(), 'The server ended by itself.');
    const found = await look();
    if (found) return found;
  }
  throw new Error('Timed out.');
}

try {
  await until(() => output.includes('Ctrl-C'));
  assert.match(output, /Total cost/);
  const [, url, key] = /Console +(\S+)\/#key=(\S+)/.exec(output);
  for (const path of ['/readyz', '/', '/graphiql/']) assert.equal((await fetch(url + path)).status, 200, path);

  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
  const ask = async (query) =>
    (await (await fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query }) })).json()).data;
  const { dispatchStart } = await ask(
    'mutation { dispatchStart(input: { portfolio: "demo", scenario: "base", day: "2024-10-27" }) { run { id } } }',
  );
  const run = await until(async () => {
    const { run } = await ask(`{ run(id: "${dispatchStart.run.id}") { status ... on DispatchRun { caseFile } } }`);
    return !['QUEUED', 'RUNNING'].includes(run.status) && run;
  });
  assert.deepEqual([run.status, run.caseFile?.periods], ['SUCCEEDED', 25]);
  assert.deepEqual(await ask('{ auditVerification { intact } }'), { auditVerification: { intact: true } });
} finally {
  if (isAlive()) process.kill(-server.pid, 'SIGINT');
  const force = setTimeout(() => process.kill(-server.pid, 'SIGKILL'), 60_000);
  await closed;
  clearTimeout(force);
  console.log(output.replace(/wl_\S+/g, 'KEY'));
}

assert.notEqual(server.signalCode, 'SIGKILL', 'Ctrl-C did not stop the server.');
const isRunning = readdirSync(dataFolder, { recursive: true }).some((file) => file.endsWith('postmaster.pid'));
assert.ok(!isRunning, 'PostgreSQL outlived Ctrl-C.');
rmSync(dataFolder, { recursive: true });
