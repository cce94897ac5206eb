import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../dist/core/package.js';
import { average, GEFCOM_FILE, holdsItsShare, pinballLoss, round } from './support.js';

// `best` is, for wind, the lowest loss of any entry in that round of the competition; for solar, the overall winner's.
const WIND = { file: GEFCOM_FILE, kind: 'wind', firstMonth: 9, best: [0.03879, 0.04168, 0.03917] };
const SOLAR = {
  file: 'data/gefcom2014-solar/three-plants.csv',
  kind: 'pv',
  firstMonth: 7,
  best: [0.01292, 0.01621, 0.01169, 0.01118, 0.01247, 0.01242],
};
const DARK = 0.001;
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
function scoreMonths({ file, kind, firstMonth, best }, { shared, quick }, seed) {
  const [header, ...rows] = readFileSync(join(shared, file), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const sites = header.filter((name) => name.startsWith('power_'));
  const flags = ['--target', sites.join(), '--kind', kind, '--capacity', '1', '--quantiles', LEVELS.join(), '--json'];
  flags.push('--seed', String(seed), ...(quick ? ['--epochs', '1', '--ensemble-size', '1'] : []));
  return best.slice(0, quick ? 1 : undefined).map((best, at) => {
    // A stamp is its hour's end.
    const [after, through] = [at - 1, at].map((offset) => Date.UTC(2013, firstMonth + offset));
    const month = rows.filter(([time]) => Date.parse(time) > after && Date.parse(time) <= through);
    const blanked = month.map((row) => row.map((cell, column) => (sites.includes(header[column]) ? '' : cell)));
    const history = rows.filter(([time]) => Date.parse(time) <= after);
    const { result, ...times } = runCommand([header, ...history, ...blanked], flags);
    const hours = sites.flatMap((site) =>
      month.flatMap((row) => {
        const [cell, period] = [row[header.indexOf(site)], result.times.indexOf(row[0])];
        if (cell === '') return [];
        const [actual, quantile] = [Number(cell), (level) => result.targets[site].quantiles[level][period]];
        return {
          loss: average(LEVELS.map((level) => pinballLoss(level, quantile(level), actual))),
          isNight: kind === 'pv' && Math.max(actual, quantile(0.9)) <= DARK,
          isInBand: actual >= quantile(0.1) && actual <= quantile(0.9),
        };
      }),
    );
    const line = {
      month: new Date(after).toISOString().slice(0, 7),
      seed,
      pinball: round(average(hours.map(({ loss }) => loss)), 5),
      best,
      inBandPercent: round(100 * average(hours.filter((hour) => !hour.isNight).map((hour) => hour.isInBand)), 1),
      ...times,
    };
    console.log(JSON.stringify(line));
    return line;
  });
}

function meets(months, barPercent) {
  const mean = (field) => average(months.map((month) => month[field]));
  const percent = 100 * (mean('pinball') / mean('best') - 1);
  console.table([
    { pinball: round(mean('pinball'), 5), percent: round(percent, 2), inBandPercent: round(mean('inBandPercent'), 1) },
  ]);
  return percent <= barPercent && holdsItsShare(mean('inBandPercent')) && months.every(({ wallS }) => wallS <= 300);
}

/** Wind, over three seeds. */
export function gefcom(options) {
  const offsets = options.quick ? [0] : [0, 1, 2];
  return (
    meets(
      offsets.flatMap((offset) => scoreMonths(WIND, options, options.seed + offset)),
      -1,
    ) || options.quick
  );
}

export function solar(options) {
  return meets(scoreMonths(SOLAR, options, options.seed), 0) || options.quick;
}
