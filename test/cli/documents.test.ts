// Case files as people type and save them.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { parseCase } from '../../src/dispatch/index.js';
import { runCli } from '../support/cli.js';

const CASE = {
  ...{
    formatVersion: 1,
    name: 'Typed',
    currency: 'EUR',
    start: '2024-06-01 00:00:00+02:00',
    stepMinutes: 60,
    periods: 1,
  },
  grid: { importLimitMw: 9, exportLimitMw: 0, buyPrice: 10, sellPrice: 0 },
};

test('a time may have a space for its T', () => {
  expect(parseCase(CASE).start).toBe('2024-06-01T00:00:00+02:00');
});

test.each([
  ['periods', { periods: '1' }, '1'],
  ['formatVersion', { formatVersion: '1' }, '1'],
  ['loads[0].demandMw', { loads: [{ key: 'a', demandMw: '2.5' }] }, '2.5'],
  ['loads[0].demandMw[0]', { loads: [{ key: 'a', demandMw: ['2.5'] }] }, '2.5'],
])('a quoted number in %s is named as the cause', (field, change, number) => {
  const message = expect.stringContaining(`"${number}" is in quotes, which makes it text; write ${number} without`);
  expect(() => parseCase({ ...CASE, ...change })).toThrow(
    expect.objectContaining({ problems: [expect.objectContaining({ field, message })] }),
  );
});

test('Cyrillic names are read, and a guessed encoding, an odd currency and keys that look alike draw warnings', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'windlass-case-'));
  const loads = ['Завод', 'завод'].map((key) => ({ key, demandMw: 1 }));
  writeFileSync(join(folder, 'case.json'), iconv.encode(JSON.stringify({ ...CASE, currency: 'EUO', loads }), 'cp1251'));
  const { stdout, stderr } = await runCli(['dispatch', join(folder, 'case.json'), '--method', 'exact', '--json']);
  rmSync(folder, { recursive: true });
  expect(JSON.parse(stdout).totalCost).toBeCloseTo(20, 6);
  expect(stderr).toMatch(/read as windows-1251.*\n.*"EUO" is no ISO 4217 code.*\n.*"завод" differs from "Завод"/);
});
