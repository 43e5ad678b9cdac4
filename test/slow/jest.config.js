import main from '../../jest.config.js';

// These need Chromium, PHP or the registry, or take minutes, so they stand apart from `npm test`.
export default {
  ...main,
  rootDir: '../..',
  roots: ['<rootDir>/test/slow'],
  testPathIgnorePatterns: [],
};
