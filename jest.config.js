export default {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  testPathIgnorePatterns: ['<rootDir>/test/browser/'],
  modulePathIgnorePatterns: ['<rootDir>/.cache/'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': '@swc/jest' },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  testEnvironment: '<rootDir>/test/support/environment.js',
  // Jest leaves a core unused, although these tests spend much of their time waiting for a server.
  maxWorkers: '100%',
  // V8 may still be optimising the solver's WebAssembly when a worker is asked to exit.
  workerGracefulExitTimeout: 10_000,
  testTimeout: 120_000,
  workerIdleMemoryLimit: '1500MB',
};
