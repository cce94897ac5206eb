import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { renderDispatch } from '../../src/cli/common/render-dispatch.js';
import { parseCase, solveCase } from '../../src/dispatch/index.js';
import { runCli } from '../support/cli.js';
import { caseInput, fixture, fixturePath, fleet, gas, grid, load } from './support/cases.js';

const folder = mkdtempSync(join(tmpdir(), 'windlass-dispatch-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function rendered(input) {
  return renderDispatch(parseCase(input), await solveCase(input, { method: 'exact' }));
}

test('with --json, standard output holds the result alone, also for a YAML file in UTF-16', async () => {
  const path = join(folder, 'case.yaml');
  writeFileSync(path, `\ufeff${stringify(fixture('trap-shared-link'))}`, 'utf16le');
  const flags = ['--json', '--method', 'ga', '--seed', '3', '--time-limit', '50', '--set', 'evaluations=200'];
  const { exitCode, stdout } = await runCli(['dispatch', path, ...flags]);
  expect(exitCode).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ status: 'OPTIMAL', method: 'ga', seed: 3, totalCost: 340 });
}, 60_000);

test('a case without a schedule exits with 1 and its explanation', async () => {
  const { exitCode, stdout } = await runCli(['dispatch', fixturePath('trap-short-of-supply')]);
  expect(exitCode).toBe(1);
  expect(stdout).toContain('3 MW short in the period that starts at 02:00');
}, 60_000);

test.each([
  [[join(folder, 'absent.json')], 'there is no such file'],
  [[fixturePath('trap-shared-link'), '--seed', '1x'], 'It must be a number'],
  [[fixturePath('trap-shared-link'), '--set', 'evalutions=50'], 'did you mean "evaluations"?'],
  [[fixturePath('book-valve-point-13'), '--method', 'exact'], 'use PBIL'],
])(
  'bad input exits with 2 (%#)',
  async (args, message) => {
    expect(await runCli(['dispatch', ...args])).toEqual({
      exitCode: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  },
  60_000,
);

test('the readable form shows cash and penalties apart, curtailment by cause, and the gap', async () => {
  const text = await rendered(fixture('trap-shared-link'));
  expect(text).toMatch(/Cash cost\W+300\.00.*\n.*penalties \(not paid\)\W+40\.00.*\n.*Total cost\W+340\.00/);
  expect(text).toMatch(/PV\W+6\.000\W+4\.000\W+4\.000\W+0\.000\W+66\.67%/);
  expect(text).toMatch(/OPTIMAL by EXACT .* 340\.00 EUR, at most 0\.00 \(0\.000%\) above the best possible$/);
});

test('the doubled hour is told apart, and names cannot steer the terminal', async () => {
  const fields = { name: '\x1b[2J', currency: '\x07', start: '2024-10-27T02:00:00+02:00', timeZone: 'Europe/Berlin' };
  const text = await rendered(caseInput(2, { ...fields, grid: grid(1), loads: load(1), gasUnits: gas({}) }));
  expect(text).toMatch(/02:00\+02:00.*\n.*02:00\+01:00/);
  expect(text.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
});

test('a fleet is shown by kind', async () => {
  expect(await rendered(fleet(5, 2))).toMatch(/Start\W+Demand\W+Gas\W+Wind\W+Storage\W+Grid\W+Price/);
});
