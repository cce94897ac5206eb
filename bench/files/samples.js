import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from '../../test/support/cli.js';
import { withCluster } from '../support/cluster.js';
import { createPortfolio, formatUsage, measureCli } from './measure.js';

/** File, zone, column, then the known step, first and last start in UTC, count and sum. */
const SAMPLES = [
  [
    'entsoe-load-2022.csv',
    'Europe/Vienna',
    'Actual Total Load',
    '60 2021-12-31T23:00 2022-12-31T22:00 7527 52113458.00',
  ],
  ['smard-generation.csv', 'Europe/Berlin', 'Wind Offshore', '60 2021-12-31T23:00 2024-12-31T22:00 26304 73935250.25'],
  ['energinet-balance.csv', null, 'OffshoreWindPower', '60 2024-08-28T22:00 2024-11-06T22:00 1681 641917.07'],
  ['energinet-forecasts-hour.csv', null, 'ForecastDayAhead', '60 2024-02-29T23:00 2024-03-20T22:00 480 91354.92'],
  ['open-meteo-hamburg.csv', null, 'temperature_2m', '60 2022-12-31T22:00 2024-12-31T21:00 17544 192605.20'],
  ['pvgis-hourly.csv', 'UTC', 'T2m', '60 2016-01-01T00:10 2016-01-01T13:10 14 56.55'],
  ['nsrdb-psm3.csv', 'Etc/GMT+7', 'GHI', '30 2017-01-01T07:00 2018-01-01T06:30 17520 3497704.00'],
  [
    'china-load-15min-gbk.csv',
    'Asia/Shanghai',
    '总有功功率',
    '15 2017-12-31T16:00 2021-08-31T15:45 128156 27384449709.62',
  ],
  ['state-grid-pv-50mw.xlsx', 'Asia/Shanghai', 'Power (MW)', '15 2018-12-31T16:00 2020-12-31T15:45 70176 678560.98'],
];

async function trySample({ client, env }, folder, [file, zone, name, expected]) {
  const args = [join(folder, file), '--json', ...(zone ? ['--time-zone', zone] : [])];
  const inspected = await measureCli(['inspect', ...args]);
  const { stepMinutes, start, last, columns } = JSON.parse(inspected.stdout);
  const { count, sum } = columns.find((column) => column.name.startsWith(name));
  const answer = [stepMinutes, start.slice(0, 16), last.slice(0, 16), count, sum.toFixed(2)].join(' ');
  const imported = await runCli(['import', ...args, '--portfolio', await createPortfolio(client, file)], env);
  const stored =
    imported.exitCode === 0 && JSON.parse(imported.stdout).columns.find((column) => column.name.startsWith(name));
  return { file, right: answer === expected, imported: stored.added === count, ...formatUsage(inspected) };
}

/** Real exports through `windlass inspect`, against their known answers, and through `windlass import`. */
export async function samples({ quick, shared }) {
  const folder = join(shared, 'data', 'exports');
  if (!existsSync(folder)) {
    console.log(`Not run: there is no ${folder}. Name the real data's folder with --shared.`);
    return true;
  }
  const rows = [];
  await withCluster({}, async (cluster) => {
    for (const sample of quick ? SAMPLES.slice(0, 1) : SAMPLES) rows.push(await trySample(cluster, folder, sample));
  });
  console.table(rows);
  return rows.every(({ right, imported }) => right && imported);
}
