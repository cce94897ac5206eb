import { startProgram } from '../support/cli.js';

const OPEN_NETWORK = `
  const { openNetwork } = await import('./dist/forecast/models/backend.js');
  console.log((await openNetwork({ kind: 'LSTM', features: 2, units: 4, outputs: 4 })).backend)`;

function choose(setting, STAND_IN) {
  const NODE_OPTIONS = '--import ./test/forecast/fixtures/native-stand-in.js';
  const env = { WINDLASS_TENSORFLOW_BACKEND: setting, STAND_IN, NODE_OPTIONS };
  return startProgram(process.execPath, ['--input-type=module', '--eval', OPEN_NETWORK], env).finished;
}

test.each([
  ['auto', 'crashes', 'wasm', /crashed.*SIGKILL/],
  ['native', 'crashes', 'wasm', /crashed.*SIGKILL/],
  ['wasm', 'crashes', 'wasm', /^$/],
  ['native', 'works', 'tensorflow', /^$/],
])('set to %s, with a native backend that %s, it runs on %s', async (setting, standIn, backend, warning) => {
  expect(await choose(setting, standIn)).toEqual({
    exitCode: 0,
    stdout: `${backend}\n`,
    stderr: expect.stringMatching(warning),
  });
});

test('a mistyped setting is refused by name', async () => {
  expect((await choose('gpu', 'works')).stderr).toContain('WINDLASS_TENSORFLOW_BACKEND: must be auto, wasm or native');
});
