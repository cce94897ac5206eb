import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ZoneClock } from '../../dist/tables/index.js';
import { withCluster } from '../support/cluster.js';
import { mutate } from '../support/demo.js';
import { createPortfolio, formatUsage, measureCli } from './measure.js';

const TARGET = { seconds: 15, peakMb: 500, growth: 12, stallMs: 1000 };
const START_MS = Date.UTC(2014, 0);
const STEP_MS = 5 * 60_000;
const BERLIN = new ZoneClock('Europe/Berlin');

const iso = (ms) => new Date(ms).toISOString();
const valueAt = (row, column) => (((row * 7919 + column * 104_729) % 1_000_003) / 100).toFixed(2);
const values = (row, count) => Array.from({ length: count }, (_, column) => valueAt(row, column));
const names = (count) => Array.from({ length: count }, (_, column) => `meter ${column} (kWh)`);

function germanRow(row) {
  const ms = START_MS + row * STEP_MS;
  const time = iso(ms + BERLIN.offsetMs(ms)).replace(/(....)-(..)-(..)T(.....).*/, '$3.$2.$1 $4');
  return [`"${time}"`, ...values(row, 3).map((value) => value.replace('.', ',').replace(/(\d)(\d{3},)/, '$1.$2'))].join(
    ';',
  );
}

/** Synthetic files: values in a row, header, and the text of a row. */
const LAYOUTS = {
  'ISO, 1 column': [1, `time,${names(1)}`, (row) => `${iso(START_MS + row * STEP_MS)},${values(row, 1)}`],
  'ISO, 5 columns': [5, `time,${names(5)}`, (row) => `${iso(START_MS + row * STEP_MS)},${values(row, 5)}`],
  'local time, 1.234,5, 3 columns': [3, ['Zeit', ...names(3)].join(';'), germanRow],
  'long, 10 sites': [
    1,
    'time,site,power (kW)',
    (row) => `${iso(START_MS + Math.floor(row / 10) * STEP_MS)},site ${row % 10},${values(row, 1)}`,
  ],
};

function fileText([, header, rowText], rows) {
  return [header, ...Array.from({ length: rows }, (_, row) => rowText(row))].join('\n');
}

const countAdded = ({ columns }) => columns.reduce((sum, { added }) => sum + added, 0);

/** `windlass import` from start to exit, beside a running server. */
export function command({ quick }) {
  const most = quick ? 100_000 : 1_000_000;
  const cases = [...Object.keys(LAYOUTS).map((layout) => [layout, most]), ['ISO, 5 columns', most / 10]];
  return withCluster({}, async ({ client, env, dataFolder }) => {
    const results = [];
    for (const [layout, rows] of cases) {
      const path = join(dataFolder, 'table.csv');
      writeFileSync(path, fileText(LAYOUTS[layout], rows));
      const portfolio = await createPortfolio(client, `plant-${results.length}`);
      const flags = ['--portfolio', portfolio, '--time-zone', 'Europe/Berlin', '--known-after-minutes', '0', '--json'];
      const run = await measureCli(['import', path, ...flags], env);
      if (run.exitCode !== 0 || countAdded(JSON.parse(run.stdout)) !== rows * LAYOUTS[layout][0])
        throw new Error(run.stderr);
      results.push({ layout, rows, ...run });
    }
    console.table(results.map(({ layout, rows, ...run }) => ({ layout, rows, ...formatUsage(run) })));
    const growth = results[1].cpuSeconds / results.at(-1).cpuSeconds;
    console.log(`Ten times the rows take ${growth.toFixed(1)} times the CPU time, start-up included.`);
    return (
      growth <= TARGET.growth &&
      results.every(({ seconds, peakMb }) => seconds <= TARGET.seconds && peakMb <= TARGET.peakMb)
    );
  });
}

/** `seriesImport`, while another client keeps asking for /healthz. */
export function server({ quick }) {
  const rows = quick ? 100_000 : 1_000_000;
  const contentBase64 = Buffer.from(fileText(LAYOUTS['ISO, 1 column'], rows)).toString('base64');
  return withCluster({}, async ({ client, server: { url } }) => {
    const input = {
      portfolio: await createPortfolio(client, 'plant'),
      fileName: 'table.csv',
      contentBase64,
      known: { afterMinutes: 0 },
    };
    const startMs = performance.now();
    let [seconds, stallMs] = [undefined, 0];
    const importing = mutate(client, 'series-import', input).finally(
      () => (seconds = (performance.now() - startMs) / 1000),
    );
    while (seconds === undefined) {
      await sleep(20);
      const askedMs = performance.now();
      await (await fetch(`${url}/healthz`)).arrayBuffer();
      stallMs = Math.max(stallMs, performance.now() - askedMs);
    }
    const added = countAdded((await importing).report);
    console.log(`${added} rows in ${seconds.toFixed(1)} s; the slowest other request took ${Math.round(stallMs)} ms.`);
    return added === rows && seconds <= TARGET.seconds && stallMs <= TARGET.stallMs;
  });
}
