import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCli } from '../support/cli.js';

const folder = mkdtempSync(join(tmpdir(), 'windlass-inspect-'));
const path = join(folder, 'meter.csv');
writeFileSync(path, 'Zeit;Last\x1b[2J [kWh]\n13.07.2024 00:00;1.000,5\n13.07.2024 00:15;-99\n13.07.2024 00:30;2');
afterAll(() => rmSync(folder, { recursive: true }));

test("prints JSON alone, with sums in the file's own unit", async () => {
  const { exitCode, stdout } = await runCli([
    'inspect',
    '--missing',
    '-99',
    path,
    '--time-zone',
    'Europe/Berlin',
    '--json',
  ]);
  expect(exitCode).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    ...{ stepMinutes: 15, start: '2024-07-12T22:00:00Z', last: '2024-07-12T22:30:00Z', warnings: [] },
    columns: [{ unit: 'kWh', count: 2, missing: 1, sum: 1002.5 }],
  });
});

test('prints a table in which a name cannot steer the terminal', async () => {
  const { stdout, stderr } = await runCli(['inspect', path, '--time-zone', 'UTC']);
  expect(stdout).toContain('Last\\x1b[2J [kWh]');
  expect(stderr).toMatch(/^warning: -99 looks like a mark/);
});

test('exits with 2 and names the option where the file is ambiguous', async () => {
  expect(await runCli(['inspect', path, '--json'])).toMatchObject({
    exitCode: 2,
    stdout: '',
    stderr: expect.stringContaining('--time-zone'),
  });
});
