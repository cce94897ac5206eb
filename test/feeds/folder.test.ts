import { mkdirSync, mkdtempSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { useServer } from '../support/server.js';
import { csv, useDesk } from './support.js';

const outside = mkdtempSync(join(tmpdir(), 'windlass-feeds-'));
const root = join(outside, 'drop');
const { send, at, feed, outcomes, values, events } = useDesk(useServer({ env: { WINDLASS_FEED_DIR: root } }));
afterAll(() => rmSync(outside, { recursive: true }));

describe('a folder', () => {
  function drop(name, text, changedAt = new Date(Date.now() - 60_000)) {
    writeFileSync(join(root, name), text);
    utimesSync(join(root, name), changedAt, changedAt);
  }
  beforeAll(() => {
    for (const folder of ['drop/in', 'drop/links', 'drop-other']) mkdirSync(join(outside, folder), { recursive: true });
  });

  test('has each file read once and oldest first, and a bad one holds up no other', async () => {
    await send('feedSet', { key: 'f', folder: { path: 'in', pattern: 'm*.CSV' } });
    drop('in/m-b.csv', csv(1, 2), new Date('2024-01-01'));
    drop('in/m-bad.csv', 'nothing\0 here', new Date('2024-01-02'));
    drop('in/m-a.csv', csv(1, 3));
    for (const name of ['other.csv', 'm-c.csv.part']) drop(`in/${name}`, csv(7, 7));
    await at('10:00');
    await at('10:01');
    expect([await outcomes(), await values('meter')]).toEqual([
      ['STORED', 'FAILED', 'STORED'],
      [1, 3],
    ]);
    expect((await feed()).errorMessage).toMatch(/^m-bad.csv: .* remove the file/s);
    expect(await events()).toMatchObject([{ type: 'feed.failed' }]);

    rmSync(join(root, 'in/m-bad.csv'));
    drop('in/m-copy.csv', csv(1, 2));
    await at('10:02');
    expect([(await feed()).errorMessage, await values('meter')]).toEqual([null, [1, 3]]);
    drop('in/m-a.csv', csv(1, 2));
    await at('10:03');
    expect(await values('meter')).toEqual([1, 2]);
  });

  test("cannot lead out of the operator's, by its path or by a link", async () => {
    drop('../drop-other/secret.csv', csv(1, 2));
    symlinkSync(join(outside, 'drop-other'), join(root, 'door'));
    for (const path of ['..', 'in/../../drop-other', join(outside, 'drop-other'), 'door']) {
      await expect(send('feedSet', { key: 'f', folder: { path } })).rejects.toThrow('outside WINDLASS_FEED_DIR');
    }
    symlinkSync(join(outside, 'drop-other/secret.csv'), join(root, 'links/a.csv'));
    await send('feedSet', { key: 'f', folder: { path: 'links' } });
    await at('10:00');
    expect([(await feed()).errorMessage, await values('meter')]).toEqual([
      expect.stringContaining('outside'),
      undefined,
    ]);

    rmSync(join(root, 'links'), { recursive: true });
    symlinkSync(join(outside, 'drop-other'), join(root, 'links'));
    await at('10:01');
    expect((await feed()).errorMessage).toContain('"links" leads outside');
  });
});
