import { fork } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { UserError } from '../../src/core/errors.js';
import { EngineLostError, runEngine, stopEngines } from '../../src/platform/engines/pool.js';
import { eventually } from '../support/eventually.js';
import { isRunning } from '../support/processes.js';

const ENGINES = '../test/platform/fixtures/engines.js';

afterAll(stopEngines);

test('an engine runs in one kept process of lower priority, and typed arrays cross exactly', async () => {
  const progress = [];
  const onProgress = (fraction) => progress.push(fraction);
  const first = await runEngine(ENGINES, 'double', Float64Array.of(0.1, NaN), { onProgress });
  expect([[...first.doubled], progress]).toEqual([[0.2, NaN], [0.5]]);
  expect(first.pid).not.toBe(process.pid);
  expect(first.priority).toBeGreaterThan(0);
  expect((await runEngine(ENGINES, 'double', [])).pid).toBe(first.pid);
});

test('a UserError crosses whole', async () => {
  const error = await runEngine(ENGINES, 'refuse', null).catch((error) => error);
  expect(error).toBeInstanceOf(UserError);
  expect(error.problems).toEqual([{ code: 'MISSING_DATA', message: 'No price.', field: 'grid.buyPrice' }]);
});

test('the signal kills a busy engine, and the next call works', async () => {
  const cancel = new AbortController();
  const reason = new Error('cancelled');
  let pid;
  const onProgress = (reported) => {
    pid = reported;
    cancel.abort(reason);
  };
  await expect(runEngine(ENGINES, 'spin', null, { onProgress, signal: cancel.signal })).rejects.toBe(reason);
  await eventually(() => !isRunning(pid));
  expect((await runEngine(ENGINES, 'double', [2])).doubled).toEqual([4]);
});

test('the pool stops right after a cancel', async () => {
  const cancel = new AbortController();
  let pid;
  const onProgress = (reported) => {
    pid = reported;
    cancel.abort();
  };
  await expect(runEngine(ENGINES, 'spin', null, { onProgress, signal: cancel.signal })).rejects.toThrow('aborted');
  await stopEngines();
  await eventually(() => !isRunning(pid));
});

test('a killed engine is told apart from one that throws', async () => {
  const onProgress = (pid) => process.kill(pid, 'SIGKILL');
  await expect(runEngine(ENGINES, 'spin', null, { onProgress })).rejects.toBeInstanceOf(EngineLostError);
  await expect(runEngine(ENGINES, 'double', null)).rejects.not.toBeInstanceOf(EngineLostError);
});

test.each(['spin', 'reportOnceOrphaned'])('an engine ends quietly with its killed parent: %s', async (engine) => {
  const parent = fork('test/platform/fixtures/spinning-parent.js', [engine], { execArgv: [], silent: true });
  const stderr = text(parent.stderr);
  const [pid] = await once(parent, 'message');
  expect(isRunning(pid)).toBe(true);
  parent.kill('SIGKILL');
  await eventually(() => !isRunning(pid));
  expect(await stderr).toBe('');
});
