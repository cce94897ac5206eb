import { readFileSync } from 'node:fs';
import { readConfig, SETTING_NAMES } from '../../src/platform/config.js';
import { LIMITS } from '../../src/platform/limits.js';
import { TABLE_LIMITS } from '../../src/tables/parts/limits.js';

test('without settings it listens on loopback and embeds its database', () => {
  expect(readConfig({ PORT: '', DATABASE_URL: '' })).toMatchObject({
    host: '127.0.0.1',
    port: 4000,
    databaseUrl: undefined,
    corsOrigins: [],
    oidc: undefined,
  });
});

test.each([
  [{ PORT: 'eighty' }, 'PORT'],
  [{ PORT: '70000' }, 'PORT'],
  [{ DATABASE_URL: 'mysql://user:hunter2@db/windlass' }, 'DATABASE_URL'],
  [{ WINDLASS_ADMIN_KEY: 'hunter2 with spaces' }, 'WINDLASS_ADMIN_KEY'],
  [{ WINDLASS_CORS_ORIGINS: '*' }, 'WINDLASS_CORS_ORIGINS'],
  [{ WINDLASS_CORS_ORIGINS: 'https://portal.example/app' }, 'WINDLASS_CORS_ORIGINS'],
  [{ WINDLASS_OIDC_ISSUER: 'https://id.example' }, 'WINDLASS_OIDC_AUDIENCE'],
  [{ WINDLASS_OIDC_ISSUER: 'http://id.example', WINDLASS_OIDC_AUDIENCE: 'w' }, 'WINDLASS_OIDC_ISSUER'],
  [{ WINDLASS_WORKER_CONCURRENCY: '0' }, 'WINDLASS_WORKER_CONCURRENCY'],
])('%j is refused by name, without echoing a secret', (env, name) => {
  expect(() => readConfig(env)).toThrow(new RegExp(`^${name}: (?!.*hunter2)`));
});

test('the manual lists every setting', () => {
  const manual = readFileSync('docs/reference.md', 'utf8');
  expect(SETTING_NAMES.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

test('a request can carry the largest file in base64', () => {
  expect(LIMITS.bodyBytes).toBeGreaterThan((TABLE_LIMITS.fileBytes * 4) / 3);
});
