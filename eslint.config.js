import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** What each folder may import. `types` names folders whose types alone it may import. */
const LAYERS = {
  domain: { values: [] },
  providers: { values: ['domain'] },
  store: { values: ['domain'] },
  workflows: { values: ['domain'], types: ['activities'] },
  activities: { values: ['domain', 'providers', 'store'] },
  subscriber: { values: ['domain', 'providers', 'store'] },
  temporal: { values: ['domain', 'workflows', 'providers'], types: ['activities'] },
  api: { values: ['domain', 'providers', 'store', 'temporal', 'workflows'] },
  // The one exception is the list of guesses about Freebit, which client and simulator must share.
  sandbox: { values: [], except: 'providers/freebit/unconfirmed' },
};
const FOLDERS = [...Object.keys(LAYERS), 'cli'];

const importRules = Object.entries(LAYERS).map(([folder, { values, types = [], except }]) => ({
  files: [`${folder}/**/*.ts`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: FOLDERS.filter((other) => other !== folder && !values.includes(other)).map((other) => ({
          regex: `^(\\.\\./)+${except ? `(?!${except})` : ''}${other}/`,
          allowTypeImports: types.includes(other),
          message: `${folder}/ does not import ${other}/. See docs/architecture.md.`,
        })),
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', '*/generated', '.data'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: FOLDERS.map((folder) => `${folder}/**/*.ts`),
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  {
    files: ['workflows/**/*.ts', 'domain/**/*.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: ":matches(Program, ExportNamedDeclaration) > VariableDeclaration[kind!='const']",
          message:
            "All runs share one copy of each module, so keep a run's state inside its workflow function.",
        },
      ],
    },
  },
  {
    files: ['workflows/**/*.ts'],
    ignores: ['workflows/runtime/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/runtime/(?!index)', message: 'Import the runtime from runtime/index.ts.' }] },
      ],
    },
  },
  ...[
    ['test/year/judge/*.js', '^(?!\\./\\w)'],
    ['test/year/judge/rules/*.js', '^(?!\\.\\.?/\\w)'],
  ].map(([files, regex]) => ({
    files: [files],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex, message: 'The judge imports only its own files.' }] },
      ],
    },
  })),
  { files: ['test/**', '**/__tests__/**'], languageOptions: { globals: globals.jest } },
  { files: ['integrations/salesforce/**/lwc/**'], languageOptions: { globals: globals.browser } },
  importRules,
);
