export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/test/slow/'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { parser: { syntax: 'typescript' }, target: 'es2023' } }] },
  globalSetup: './test/support/jest/global-setup.js',
  globalTeardown: './test/support/jest/global-teardown.js',
  testSequencer: '<rootDir>/test/support/jest/longest-first.js',
  testTimeout: 90_000,
  // The tests mostly wait for other processes, so this can exceed the number of cores.
  maxWorkers: 3,
  // On a busy machine a worker with nothing open needs more than the default half second to exit.
  workerGracefulExitTimeout: 5000,
};
