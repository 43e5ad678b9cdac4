import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { freePorts } from './ports.js';
import { until } from './until.js';

const PASSED_ON = [
  'PATH',
  'HOME',
  'XDG_CACHE_HOME',
  'NODE_OPTIONS',
  'TEMPORAL_BIN',
  'REDIS_BIN',
  'POSTGRES_BIN',
];

/** Runs `kaitsu` as a user would, on the servers that the other tests use. */
export function kaitsu(args, env, cwd = tmpdir(), main = resolve('dist/cli/main.js')) {
  const passedOn = Object.fromEntries(PASSED_ON.map((name) => [name, process.env[name]]));
  const child = spawn(process.execPath, [main, ...args], {
    env: { ...passedOn, ...env },
    cwd,
  });
  const command = { child, output: '', ended: once(child, 'close').then(([status]) => status) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (command.output += text));

  command.untilReady = async () => {
    await until(() => command.output.includes('ready') || child.exitCode !== null, 150_000);
    if (child.exitCode !== null) throw new Error(command.output);
  };
  command.stop = (signal = 'SIGINT') => (child.kill(signal), command.ended);
  return command;
}

/** Free ports and an empty DATA_DIR, for `kaitsu dev` and `kaitsu demo`. */
export async function devFolder() {
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'kaitsu-dev-'));
  return {
    env: { ...(await freePorts()), DATA_DIR },
    written: () => parseEnv(readFileSync(join(DATA_DIR, 'env'), 'utf8')),
    remove: () => rmSync(DATA_DIR, { recursive: true, force: true }),
  };
}
