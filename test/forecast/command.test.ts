import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCli } from '../support/cli.js';
import { hourMs, rmse, windFarm } from './synthetic.js';

const folder = mkdtempSync(join(tmpdir(), 'windlass-forecast-'));
afterAll(() => rmSync(folder, { recursive: true }));

const farm = windFarm(32);
const KNOWN_HOURS = 30 * 24;
const measured = farm.power.slice(0, KNOWN_HOURS);

function run(columns, ...flags) {
  const path = join(folder, 'farm.csv');
  const rows = farm.power.map((_, hour) => [
    new Date(hourMs(hour)).toISOString(),
    ...Object.values(columns).map((values) => values[hour]?.toFixed(4)),
  ]);
  writeFileSync(path, [['time', ...Object.keys(columns)], ...rows].join('\n'));
  return runCli(['forecast', path, '--target', 'power', '--kind', 'wind', ...flags]);
}

test('the rows after the last value are forecast, and standard output holds the JSON alone', async () => {
  const flags = ['--capacity', '100', '--quantiles', '0.9,0.1', '--epochs', '40', '--ensemble-size', '1', '--json'];
  const { exitCode, stdout, stderr } = await run(
    { power: measured, u100: farm.u, v100: farm.v, gauge: farm.u.slice(0, KNOWN_HOURS) },
    ...flags,
  );
  expect(exitCode).toBe(0);
  const { times, targets } = JSON.parse(stdout);
  expect([times.length, times[0]]).toEqual([48, '2024-01-31T00:00:00Z']);
  expect(Object.keys(targets.power.quantiles)).toEqual(['0.1', '0.9']);
  expect(rmse(targets.power.mean, farm.curve.slice(KNOWN_HOURS))).toBeLessThan(10);
  expect(stderr).toMatch(/^warning: Only the past of "gauge" is used/);
  expect(stderr).toMatch(/^(warning: .*\n)+$/);
});

test("a column that tracks the target is taken as a vendor's forecast, and rows with only a time are kept", async () => {
  const vendor = await run({ power: measured, theirs: farm.curve }, '--model', 'vendor', '--json');
  expect(JSON.parse(vendor.stdout).targets.power.mean[5]).toBeCloseTo(farm.curve[KNOWN_HOURS + 5], 3);
  const alone = await run({ power: measured }, '--model', 'persistence', '--json');
  expect(JSON.parse(alone.stdout).targets.power.mean).toEqual(Array(48).fill(expect.closeTo(measured.at(-1), 3)));
});

test('a column with little history, or with a hole in the rows to forecast, is left out while others serve', async () => {
  const columns = {
    power: measured,
    u100: farm.u,
    late: farm.v.map((value, hour) => (hour < 650 ? undefined : value)),
    short: farm.v.slice(0, -12),
  };
  const { exitCode, stderr } = await run(columns, '--epochs', '1', '--ensemble-size', '1');
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining('Left out for its gaps: "late", "short"')]);
});

test('a backtest scores the last days beside the baselines', async () => {
  const flags = ['--vendor', 'theirs', '--model', 'vendor', '--backtest-days', '5'];
  const columns = { power: farm.power, theirs: farm.curve };
  const result = JSON.parse((await run(columns, ...flags, '--retrain-days', '2', '--json')).stdout);
  const [scores] = result.scores;
  expect(result.laterReports).toHaveLength(2);
  expect(scores.vendor.rmse).toBeCloseTo(rmse(farm.curve.slice(-120), farm.power.slice(-120)), 3);
  expect([scores.model.count, scores.byLead[0].leadHours, scores.byLead.length]).toEqual([120, 12, 24]);
  expect((await run(columns, ...flags)).stdout).toMatch(
    /Backtest of 5 forecasts from 2024-01-28T00:00:00Z[^]*persistence/,
  );
});

test('a backtest shows its cleaned scores too, and a cleaning rule can be turned off', async () => {
  const columns = { power: farm.power.with(-30, 900) };
  const flags = ['--model', 'persistence', '--backtest-days', '5'];
  expect((await run(columns, ...flags)).stdout).toMatch(/model\W+120 [^]*Cleaned: [^]*model\W+119 /);
  const { cleanedScores } = JSON.parse(
    (await run(columns, ...flags, '--cleaning-off', 'stuck,spike', '--json')).stdout,
  );
  expect(cleanedScores[0].model.count).toBe(120);
});

test.each([
  [['--vendor', 'nobody'], /no column "nobody"/],
  [['--quantiles', '10,90'], /below 1/],
  [['--capacity', '1,2'], /--capacity has 2 entries for 1 targets/],
  [['--retrain-days', '7'], /--retrain-days needs --backtest-days/],
  [['--model', 'oracle'], /one of improved-lstm, lstm/],
  [['--known-ahead', 'u100'], /"u100" is missing in 48 periods/],
])('%j is refused with its cause', async (flags, message) => {
  const result = await run(
    { power: measured, u100: farm.u.slice(0, KNOWN_HOURS) },
    '--epochs',
    '1',
    '--ensemble-size',
    '1',
    ...flags,
  );
  expect(result).toEqual({ exitCode: 2, stdout: '', stderr: expect.stringMatching(message) });
});
