import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../dist/core/package.js';
import { average, GEFCOM_FILE, round } from './support.js';

// A stamp is its hour's end. `best` is the lowest loss of any entry in that round of the competition.
const MONTHS = [
  { after: '2013-09-01T00:00:00Z', through: '2013-10-01T00:00:00Z', best: 0.03879 },
  { after: '2013-10-01T00:00:00Z', through: '2013-11-01T00:00:00Z', best: 0.04168 },
  { after: '2013-11-01T00:00:00Z', through: '2013-12-01T00:00:00Z', best: 0.03917 },
];
const LEVELS = Array.from({ length: 99 }, (_, at) => (at + 1) / 100);
const REPORT_CPU = 'data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.cpuUsage())))';

function runCommand(rows, flags) {
  const folder = mkdtempSync(join(tmpdir(), 'windlass-bench-'));
  try {
    const path = join(folder, 'month.csv');
    writeFileSync(path, rows.join('\n'));
    const command = ['--import', REPORT_CPU, packagePath('dist/cli/main.js'), 'forecast', path, ...flags];
    const startMs = performance.now();
    const output = execFileSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' });
    const [result, { user, system }] = output
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    return { result, wallS: round((performance.now() - startMs) / 1000), cpuS: round((user + system) / 1e6) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Each month through `windlass forecast` with default settings, scored here without the engine's help. */
export function gefcom({ shared, quick, seed }) {
  const [header, ...rows] = readFileSync(join(shared, GEFCOM_FILE), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const farms = header.filter((name) => name.startsWith('power_'));
  const flags = ['--target', farms.join(), '--kind', 'wind', '--capacity', '1', '--quantiles', LEVELS.join(), '--json'];
  flags.push('--seed', String(seed), ...(quick ? ['--epochs', '1', '--ensemble-size', '1'] : []));
  const months = MONTHS.slice(0, quick ? 1 : undefined).map(({ after, through, best }) => {
    const month = rows.filter(([time]) => time > after && time <= through);
    const blanked = month.map((row) => row.map((cell, column) => (farms.includes(header[column]) ? '' : cell)));
    const { result, ...times } = runCommand([header, ...rows.filter(([time]) => time <= after), ...blanked], flags);
    const losses = farms.flatMap((farm) =>
      month.flatMap((row) => {
        const [actual, period] = [row[header.indexOf(farm)], result.times.indexOf(row[0])];
        if (actual === '') return [];
        const errors = LEVELS.map((level) => actual - result.targets[farm].quantiles[level][period]);
        return average(errors.map((error, at) => error * (LEVELS[at] - (error < 0))));
      }),
    );
    const pinball = average(losses);
    const line = {
      month: after.slice(0, 7),
      pinball: round(pinball, 5),
      best,
      percent: round(100 * (pinball / best - 1), 1),
      ...times,
    };
    console.log(JSON.stringify(line));
    return line;
  });
  return quick || months.every(({ pinball, best, wallS }) => pinball <= 1.03 * best && wallS <= 300);
}
