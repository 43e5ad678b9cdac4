// Installs the package as its users do. This needs the npm registry.
import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { freePorts } from '../support/ports.js';

const PATIENCE_MS = 900_000;
const scratch = mkdtempSync(join(tmpdir(), 'kaitsu-install-'));
const source = join(scratch, 'source');
// Without what `npm test` adds, which would lend the new folder this project's packages and settings.
const usersEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache)$)|NODE_(ENV|OPTIONS)$)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(delimiter),
};

const run = async (cwd, [command, ...args], env = {}) =>
  (await promisify(execFile)(command, args, { cwd, env: { ...usersEnv, ...env } })).stdout.trim();

async function installInEmptyFolder(name, what) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  await run(folder, ['npm', 'install', '--prefix', folder, '--no-audit', '--prefer-offline', what]);
  return folder;
}

async function expectDemoToPass(folder, env = {}) {
  const kaitsu = join(folder, 'node_modules/.bin/kaitsu');
  const output = await run(folder, [kaitsu, 'demo', '--exit'], { ...(await freePorts()), ...env });
  expect(output).toContain('Salesforce shows Activated');
  expect(output).toContain('The run waits for an operator');
}

beforeAll(async () => {
  const files = await run('.', ['git', 'ls-files', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\n').filter(existsSync)) cpSync(file, join(source, file));
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@kaitsu.example'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Snapshot']])
    await run(source, ['git', ...args]);
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }), PATIENCE_MS);

describe("npm pack's tarball", () => {
  let folder, installed;

  beforeAll(async () => {
    symlinkSync(resolve('node_modules'), join(source, 'node_modules'));
    mkdirSync(join(source, 'dist'));
    writeFileSync(join(source, 'dist/stale.js'), '');
    const tarball = await run(source, ['npm', 'pack', '--silent']);
    folder = await installInEmptyFolder('tarball', join(source, tarball));
    installed = join(folder, 'node_modules/kaitsu');
  }, PATIENCE_MS);

  test('holds nothing from an earlier build', () => {
    expect(readdirSync(join(installed, 'dist'))).toContain('cli');
    expect(readdirSync(join(installed, 'dist'))).not.toContain('stale.js');
  });

  test('imports only what it depends on', () => {
    const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
    const imported = readdirSync(join(installed, 'dist'), { recursive: true })
      .filter((file) => /\.c?js$/.test(file) && file !== 'workflow-bundle.js')
      .flatMap(
        (file) =>
          ts.preProcessFile(readFileSync(join(installed, 'dist', file), 'utf8'), true, true).importedFiles,
      )
      .map(({ fileName }) => fileName)
      .filter((name) => !/^[.#]/.test(name) && !isBuiltin(name))
      .map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)[0]);
    expect(imported).toContain('express');
    expect(imported.filter((name) => !(name in dependencies))).toEqual([]);
  });

  test('passes the demo', () => expectDemoToPass(folder), PATIENCE_MS);

  test(
    'passes the demo on Node.js 24',
    async () => {
      const bin = join(await installInEmptyFolder('node-24', 'node@24'), 'node_modules/.bin');
      const env = { PATH: bin + delimiter + usersEnv.PATH, DATA_DIR: 'data-24' };
      expect(await run(folder, ['env', 'node', '--version'], env)).toMatch(/^v24\./);
      await expectDemoToPass(folder, env);
    },
    PATIENCE_MS,
  );
});

test(
  'a git URL passes the demo',
  async () => expectDemoToPass(await installInEmptyFolder('git', `git+file://${source}`)),
  PATIENCE_MS,
);
