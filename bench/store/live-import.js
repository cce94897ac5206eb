import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { HOUR_MS } from '../../dist/core/time.js';
import { apiClient } from '../../test/support/client.js';
import { mutate } from '../../test/support/mutate.js';
import { timed } from './support.js';

const START_MS = Date.UTC(2023, 0);

/** Runs in a thread of its own, so that encoding the file does not count as the other writer's wait. */
async function importFile({ url, key, rows, columns }) {
  const line = (first, cell) => [first, ...Array.from({ length: columns }, (_, column) => cell(column))].join();
  const text = [
    line('time', (column) => `meter ${column} [MW]`),
    ...Array.from({ length: rows }, (_, row) =>
      line(new Date(START_MS + row * HOUR_MS).toJSON(), (column) => ((row * 7919 + column * 104_729) % 10_007) / 100),
    ),
  ].join('\n');
  const contentBase64 = Buffer.from(text).toString('base64');
  const input = { portfolio: 'history', fileName: 'year.csv', contentBase64, known: { afterMinutes: 0 } };
  let report;
  const importMs = await timed(
    async () => ({ report } = await mutate(apiClient(url, key), 'seriesImport', input, 'report { columns { added } }')),
  );
  return { importMs, values: report.columns.reduce((sum, { added }) => sum + added, 0) };
}

/** Imports a wide synthetic file, while another portfolio keeps writing to the same server. */
export async function importBesideWrites({ client, server }, rows, columns) {
  for (const key of ['history', 'other'])
    await mutate(client, 'portfolioCreate', { key, timeZone: 'UTC', currency: 'EUR' });
  const thread = new Worker(new URL(import.meta.url), {
    workerData: { url: server.url, key: client.key, rows, columns },
  });
  let isOver = false;
  const importing = once(thread, 'message').finally(() => (isOver = true));
  const write = async () => {
    const times = [];
    while (!isOver) {
      const start = new Date(START_MS + times.length * HOUR_MS);
      const input = { portfolio: 'other', series: 'load', unit: 'MW', stepMinutes: 60, start, values: [1] };
      times.push(await timed(() => mutate(client, 'seriesAppend', input)));
      await sleep(20);
    }
    return times;
  };
  const [[imported], times] = await Promise.all([importing, write()]);
  if (imported.values !== rows * columns) throw new Error(`The import added ${imported.values} values.`);
  return { ...imported, writes: times.length, slowestMs: Math.max(...times) };
}

if (!isMainThread) parentPort.postMessage(await importFile(workerData));
