import { gzipSync } from 'node:zlib';
import { readConfig } from '../../src/platform/config.js';
import { download, post, retryAfterMs } from '../../src/platform/outbound/call.js';
import { allowedRedirect, allowedUrl } from '../../src/platform/outbound/guard.js';
import { workSideBySide } from '../../src/platform/outbound/side-by-side.js';
import { eventually } from '../support/eventually.js';
import { startMock, useMock } from '../support/mock-server.js';

const [mock, other] = [useMock(), useMock()];
const hostsOf = (list) => readConfig({ WINDLASS_OUTBOUND_HOSTS: list }).outboundHosts;
const get = (more = {}) =>
  download({ address: mock.url, hosts: ['127.0.0.1'], maxBytes: 1000, timeoutMs: 60_000, ...more });

describe('the guard, as a function of the address', () => {
  const hosts = hostsOf(' Portal.Example , ::1,');

  test.each(['https://portal.example/a', 'http://PORTAL.example:8080', 'http://[::1]:9/'])('allows %s', (address) => {
    expect(allowedUrl(address, 'url', hosts).href).toBe(new URL(address).href);
  });

  test.each([
    'https://portal.example.other.example/hunter2',
    'https://sub.portal.example/?hunter2',
    'https://other.example/portal.example#hunter2',
    'https://portal.example@other.example/',
    'https://user:hunter2@portal.example/',
    'https://other.example\\@portal.example/',
    'ftp://portal.example/hunter2',
    'portal.example/hunter2',
  ])('refuses %s without repeating it', (address) => {
    expect(() => allowedUrl(address, 'url', hosts)).toThrow(/^url: (?!.*hunter2)/);
  });

  test('lets a redirect lead to HTTPS, but not away from it', () => {
    const follow = (from, location) => allowedRedirect(new URL(from), location, hosts).href;
    expect(follow('http://portal.example/', 'https://portal.example/b')).toBe('https://portal.example/b');
    expect(follow('https://portal.example/a', '//portal.example:8443/b')).toBe('https://portal.example:8443/b');
    expect(() => follow('https://portal.example/', 'HTTP://portal.example/hunter2')).toThrow(
      'portal.example redirects from HTTPS to plain HTTP, which is refused.',
    );
  });

  test('lists the two services unless told otherwise, and takes hosts alone', () => {
    expect(hostsOf('')).toEqual(['web-api.tp.entsoe.eu', 'api.open-meteo.com', 'previous-runs-api.open-meteo.com']);
    expect(hostsOf('none')).toEqual([]);
    for (const list of ['*', 'https://a.example', 'a.example:80', 'a.example b.example', '[x]']) {
      expect(() => hostsOf(list)).toThrow(/^WINDLASS_OUTBOUND_HOSTS: must be hosts/);
    }
  });
});

test('a redirect is followed without the headers, and only to a listed host', async () => {
  mock.answer = () => ({ status: 302, headers: { location: other.url } });
  other.answer = () => ({ body: 'here' });
  expect(String((await get({ headers: { authorization: 'Bearer hunter2' } })).body)).toBe('here');
  expect([mock, other].map(({ requests }) => requests[0].headers.authorization)).toEqual(['Bearer hunter2', undefined]);

  // The same mock, under a name that is not listed.
  mock.answer = () => ({ status: 307, headers: { location: other.url.replace('127.0.0.1', 'localhost') } });
  await expect(get()).rejects.toThrow('may not call localhost');
  expect(other.requests).toHaveLength(1);

  mock.answer = () => ({ status: 301, headers: { location: '/again' } });
  await expect(get()).rejects.toThrow('more than 5 redirects');
});

test('a listed host is called on any port, also one that browsers refuse', async () => {
  const onPort = (port) => startMock(undefined, port);
  const portal = await onPort(10080)
    .catch(() => onPort(6566))
    .catch(() => onPort(6679));
  const call = { address: portal.url, hosts: ['127.0.0.1'], timeoutMs: 60_000, body: 'é' };
  expect(await post(call).finally(portal.stop)).toMatchObject({ status: 200 });
  expect(portal.requests).toMatchObject([{ body: 'é', headers: { 'content-length': '2' } }]);
  await expect(post(call)).rejects.toThrow(/^The server 127.0.0.1:\d+ failed \(ECONNREFUSED\)/);
});

test('work that met a fault is tried again while another call hangs', async () => {
  const due = new Set(['hangs', 'stumbles']);
  let [tries, release] = [0];
  const work = async (id) => {
    if (id === 'hangs') await new Promise((resolve) => (release = resolve));
    else if (++tries === 1) throw Object.assign(new Error('The database restarts.'), { code: '57P01' });
    due.delete(id);
  };
  const working = workSideBySide(async () => [...due], work, new AbortController().signal);
  await eventually(() => tries === 2).finally(() => release());
  await working;
  expect([...due]).toEqual([]);
});

test('a reply is limited in its unpacked size and in time, and must be whole', async () => {
  mock.answer = () => ({ headers: { 'content-encoding': 'gzip' }, body: gzipSync('x'.repeat(1001)) });
  await expect(get()).rejects.toThrow('larger than the limit of 1000 bytes');
  mock.answer = () => ({ headers: { 'content-encoding': 'gzip' }, body: gzipSync('1,2345').subarray(0, -9) });
  await expect(get()).rejects.toThrow('failed');
  mock.answer = () => ({ status: 204, headers: { 'content-encoding': 'gzip' } });
  expect((await get()).status).toBe(204);
  mock.answer = () => ({ headers: { 'content-length': '9' }, body: '1,23' });
  await expect(get()).rejects.toThrow('failed');
  mock.answer = () => new Promise(() => {});
  await expect(get({ timeoutMs: 50 })).rejects.toThrow('did not answer within 0.05 s');
});

test.each([
  ['120', 120_000],
  ['Sat, 01 Jun 2024 00:05:00 GMT', 300_000],
  ['Fri, 31 May 2024 00:00:00 GMT', 0],
  ['soon', 0],
])('Retry-After: %s', (value, waitMs) => {
  expect(retryAfterMs({ headers: { 'retry-after': value } }, new Date('2024-06-01'))).toBe(waitMs);
});
