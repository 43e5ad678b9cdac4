import { spawnSync, type SpawnOptions } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CommandError } from '../command-error.ts';
import { startChild, type Child } from './child.ts';
import { runProgram } from './programs.ts';

const NOBODY = 65534;

interface PostgresOptions {
  binary: string;
  folder: string;
  port: number;
  password: string;
  logPath: string;
}

/**
 * Postgres refuses to run as root. These make it another user who still reaches root's files, where the cache and
 * DATA_DIR may be. Containers often forbid the first, a user namespace, and allow the second.
 */
const LAUNCHERS = [
  { owner: 0, prefix: ['unshare', '--user', `--map-user=${NOBODY}`, `--map-group=${NOBODY}`] },
  {
    owner: NOBODY,
    prefix: [
      ...['setpriv', `--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups'],
      ...['--securebits=+no_setuid_fixup', '--inh-caps=+dac_override', '--ambient-caps=+dac_override'],
    ],
  },
];

/** With no launcher that works, Postgres runs as `nobody`, who must then be able to reach it and the folder. */
function asOrdinaryUser(folder: string): { prefix: string[] } & Pick<SpawnOptions, 'uid' | 'gid'> {
  if (process.getuid?.() !== 0) return { prefix: [] };
  const launcher = LAUNCHERS.find(
    ({ prefix: [program = '', ...flags] }) => spawnSync(program, [...flags, 'true']).status === 0,
  );
  const owner = launcher?.owner ?? NOBODY;
  spawnSync('chown', ['-R', `${owner}:${owner}`, folder]);
  return launcher ? { prefix: launcher.prefix } : { prefix: [], uid: NOBODY, gid: NOBODY };
}

export async function startPostgres({
  binary,
  folder,
  port,
  password,
  logPath,
}: PostgresOptions): Promise<Child> {
  if (!existsSync(binary)) throw new CommandError(`Postgres could not be started from ${binary}.`);
  mkdirSync(folder, { recursive: true });
  const data = join(folder, 'data');
  const passwordFile = join(folder, 'password');
  writeFileSync(passwordFile, password, { mode: 0o600 });
  const { prefix, ...user } = asOrdinaryUser(folder);
  const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };

  if (!existsSync(data)) {
    // Made under another name, so that an interrupted first start leaves no half-made cluster.
    const fresh = `${data}.new`;
    rmSync(fresh, { recursive: true, force: true });
    const initdb = join(dirname(realpathSync(binary)), 'initdb');
    const settings = [
      '--username=kaitsu',
      `--pwfile=${passwordFile}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--no-sync',
    ];
    await runProgram([...prefix, initdb, '-D', fresh, ...settings], options).catch((error: unknown) => {
      const advice = user.uid ? '\nRun Kaitsu as a user other than root.' : '';
      throw new CommandError(`Postgres could not set up ${data}.\n${(error as Error).message}${advice}`);
    });
    renameSync(fresh, data);
  }

  const settings = [
    'listen_addresses=127.0.0.1',
    `port=${port}`,
    'unix_socket_directories=',
    'max_connections=200',
  ];
  return startChild({
    ...options,
    name: 'Postgres',
    command: [...prefix, binary, '-D', data, ...settings.flatMap((setting) => ['-c', setting])],
    logPath,
    isUp: (log) => log.includes('ready to accept connections'),
  });
}
