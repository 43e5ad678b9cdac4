import main from '../../jest.config.js';

// These need Chromium, so they stand apart from `npm test`.
export default {
  ...main,
  rootDir: '../..',
  roots: ['<rootDir>/test/browser'],
  testPathIgnorePatterns: [],
  maxWorkers: 1,
};
