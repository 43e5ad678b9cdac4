// How a server's program is found or installed. Stand-ins play the installers, so nothing is downloaded.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { devServerArguments } from '../temporal/dev-server.ts';
import { until } from './support/until.js';

const scratch = mkdtempSync(join(tmpdir(), 'kaitsu-servers-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Notes its arguments, waits for as long as the file `hold` exists, and makes an environment. */
const INSTALLER = `
  PATH=/bin:/usr/bin
  echo "$@" >> "$HOME/calls"
  while [ "$1" != --prefix ]; do shift; done
  mkdir -p "$2/bin"
  while [ -e "$HOME/hold" ]; do sleep 0.05; done
  echo 'already linked'
  touch "$2/bin/valkey-server" "$2/bin/postgres"`;

/** A home with an empty cache, and a PATH that holds only these shell scripts. */
function machineWith(programs) {
  const home = mkdtempSync(join(scratch, 'home-'));
  for (const [path, script] of Object.entries(programs)) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), `#!/bin/sh\n${script}`, { mode: 0o755 });
  }

  function locate(binary, setting = '') {
    const script = `
      import * as binaries from ${JSON.stringify(resolve('dist/cli/stack/binaries.js'))};
      console.log(await binaries.locate(binaries.${binary}, '${setting}').catch((error) => error.message));`;
    const child = spawn(process.execPath, ['--input-type=module', '-e', script], {
      env: { HOME: home, PATH: `${home}/bin:${home}/more` },
      detached: true,
    });
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    const ended = once(child, 'close').then(() => ({ output, path: output.trim().split('\n').at(-1) }));
    return Object.assign(ended, { kill: () => process.kill(-child.pid, 'SIGKILL') });
  }

  const [cache, calls, hold] = ['.cache/kaitsu', 'calls', 'hold'].map((name) => join(home, name));
  return {
    home,
    locate,
    calls: () => (existsSync(calls) ? readFileSync(calls, 'utf8').trim().split('\n') : []),
    attempts: () =>
      readdirSync(cache)
        .filter((name) => name.includes('@'))
        .map((name) => join(cache, name)),
    hold: () => writeFileSync(hold, ''),
    release: () => rmSync(hold),
  };
}

test('a setting comes before PATH, and PATH before an installation', async () => {
  const { home, locate, calls } = machineWith({ 'bin/redis-server': '', 'bin/micromamba': INSTALLER });
  expect((await locate('VALKEY', '/opt/valkey')).path).toBe('/opt/valkey');
  expect((await locate('VALKEY')).path).toBe(join(home, 'bin/redis-server'));
  expect(calls()).toEqual([]);
});

test('a Postgres on PATH is used only if it is version 17', async () => {
  const old = { 'bin/postgres': 'echo "postgres (PostgreSQL) 15.17"', 'bin/conda': INSTALLER };
  const both = machineWith({ ...old, 'more/postgres': 'echo "postgres (PostgreSQL) 17.2"' });
  expect((await both.locate('POSTGRES')).path).toBe(join(both.home, 'more/postgres'));
  expect((await machineWith(old).locate('POSTGRES')).path).toContain('.cache/kaitsu/postgres-17.');
});

test('a server is installed once, from conda-forge alone, with progress that never says `ready`', async () => {
  const { locate, calls } = machineWith({ 'bin/micromamba': INSTALLER });
  const first = await locate('VALKEY');
  expect(first.output).toMatch(/^Installing valkey.+\nInstalled valkey/);
  expect(first.output).not.toContain('ready');
  expect((await locate('VALKEY')).output).toBe(`${first.path}\n`);
  expect(calls()).toEqual([
    expect.stringMatching(/--override-channels --channel conda-forge valkey-server=/),
  ]);
});

test('starts that install side by side end with one copy', async () => {
  const { locate, calls, attempts, hold, release } = machineWith({ 'bin/micromamba': INSTALLER });
  hold();
  const starts = [1, 2, 3].map(() => locate('VALKEY'));
  await until(() => calls().length === 3);
  release();
  const paths = new Set((await Promise.all(starts)).map(({ path }) => path));
  expect([...paths].map(existsSync)).toEqual([true]);
  expect(attempts()).toHaveLength(1);
});

test('an installation that was killed halfway is not used, and is cleared away a day later', async () => {
  const { locate, attempts, hold, release } = machineWith({ 'bin/micromamba': INSTALLER });
  hold();
  const killed = locate('VALKEY');
  await until(() => existsSync(join(attempts()[0], 'bin')));
  killed.kill();
  await killed;
  release();

  const { path } = await locate('VALKEY');
  for (const folder of attempts()) utimesSync(folder, 0, 0);
  await locate('VALKEY');
  expect(existsSync(path)).toBe(true);
  expect(attempts()).toHaveLength(1);
});

test('a server that was deleted from the cache is installed again', async () => {
  const { locate, attempts } = machineWith({ 'bin/micromamba': INSTALLER });
  await locate('VALKEY');
  rmSync(attempts()[0], { recursive: true });
  expect(existsSync((await locate('VALKEY')).path)).toBe(true);
});

test('an installer that fails gives way to the next', async () => {
  const { locate } = machineWith({ 'bin/micromamba': 'exit 1', 'bin/conda': INSTALLER });
  expect(existsSync((await locate('VALKEY')).path)).toBe(true);
});

test('with no way that works, the message says what failed and what to install', async () => {
  const { output } = await machineWith({ 'bin/mamba': 'echo "No space left" >&2; exit 1' }).locate('VALKEY');
  for (const text of ['No space left', 'REDIS_BIN', 'micromamba', 'pip']) expect(output).toContain(text);
});

test("Temporal's CLI gets a newer flag only if it has that flag", () => {
  const flag = '--ui-disable-news-fetch';
  expect(devServerArguments({ help: `--ui-port\n${flag}` })).toContain(flag);
  expect(devServerArguments({ help: '--ui-port' })).not.toContain(flag);
});
