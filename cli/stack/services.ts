// The three servers that Kaitsu stands on, run from DATA_DIR.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { devServerArguments } from '../../temporal/dev-server.ts';
import type { Environment } from '../settings/read.ts';
import type { DevSettings } from '../settings/schema.ts';
import { locate, POSTGRES, TEMPORAL, VALKEY } from './binaries.ts';
import { startChild, type Child } from './child.ts';
import { loopback } from './environment.ts';
import { startPostgres } from './postgres.ts';
import { runProgram } from './programs.ts';

export function logPath({ DATA_DIR }: Pick<DevSettings, 'DATA_DIR'>, name: string): string {
  mkdirSync(join(DATA_DIR, 'logs'), { recursive: true });
  return join(DATA_DIR, 'logs', `${name}.log`);
}

const passwordOf = (url = ''): string => new URL(url).password;

/** Finds each server's program, and installs it if need be. */
export const BINARIES = {
  postgres: ({ POSTGRES_BIN }: DevSettings): Promise<string> => locate(POSTGRES, POSTGRES_BIN),
  redis: ({ REDIS_BIN }: DevSettings): Promise<string> => locate(VALKEY, REDIS_BIN),
  temporal: ({ TEMPORAL_BIN }: DevSettings): Promise<string> => locate(TEMPORAL, TEMPORAL_BIN),
};

export const SERVICES = {
  postgres: async (settings: DevSettings, env: Environment): Promise<Child> =>
    startPostgres({
      binary: await BINARIES.postgres(settings),
      folder: join(settings.DATA_DIR, 'postgres'),
      port: settings.POSTGRES_PORT,
      password: passwordOf(env.DATABASE_URL),
      logPath: logPath(settings, 'postgres'),
    }),

  async redis(settings: DevSettings): Promise<Child> {
    const dir = join(settings.DATA_DIR, 'redis');
    mkdirSync(dir, { recursive: true });
    const config = {
      bind: '127.0.0.1',
      port: settings.REDIS_PORT,
      dir,
      appendonly: 'yes',
      save: '',
      databases: 256,
    };
    return startChild({
      name: 'Redis',
      command: [
        await BINARIES.redis(settings),
        ...Object.entries(config).flatMap(([name, value]) => [`--${name}`, String(value)]),
      ],
      env: { ...process.env, LC_ALL: 'C' },
      logPath: logPath(settings, 'redis'),
      isUp: (log) => log.includes('Ready to accept connections'),
    });
  },

  async temporal(settings: DevSettings, env: Environment): Promise<Child> {
    const binary = await BINARIES.temporal(settings);
    const args = devServerArguments({
      // If the program does not run, the start below says so.
      help: await runProgram([binary, 'server', 'start-dev', '--help']).catch(() => ''),
      port: settings.TEMPORAL_PORT,
      uiPort: settings.TEMPORAL_UI_PORT,
      codecUrl: loopback(settings.CODEC_PORT),
      namespace: env.TEMPORAL_NAMESPACE ?? 'default',
      databasePath: join(settings.DATA_DIR, 'temporal.db'),
    });
    return startChild({
      name: 'Temporal',
      command: [binary, ...args],
      // Trades some memory for less time in Go's garbage collector.
      env: { GOGC: '400', ...process.env },
      logPath: logPath(settings, 'temporal'),
      isUp: (log) => /UI:\s+http/.test(log),
    });
  },
};
