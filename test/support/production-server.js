// Temporal's production server on Postgres, with the version, schema script and settings that Compose gives it.
import { readFileSync, renameSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { installed } from '../../dist/cli/stack/cache.js';
import { startChild } from '../../dist/cli/stack/child.js';
import { fromCondaForge, INSTALLER_ADVICE } from '../../dist/cli/stack/conda-forge.js';
import { findOnPath, runProgram } from '../../dist/cli/stack/programs.js';
import { logPath } from '../../dist/cli/stack/services.js';
import { connectDatabase } from '../../dist/store/connections.js';
import { freePort } from './ports.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const read = (path) => readFileSync(inProject(path), 'utf8');
const composed = () => parse(read('docker-compose.yml'), { merge: true }).services.temporal;

const INNER_PORTS = [
  'FRONTEND_HTTP_PORT',
  'FRONTEND_MEMBERSHIP_PORT',
  ...['HISTORY', 'MATCHING', 'WORKER'].flatMap((part) => [`${part}_GRPC_PORT`, `${part}_MEMBERSHIP_PORT`]),
];

const GO = { id: 'go-1.26', sources: () => fromCondaForge('go-nocgo=1.26'), advice: INSTALLER_ADVICE };

/** Debugging information takes a third of the build's time. */
const WITHOUT_SYMBOLS = ['-gcflags=all=-dwarf=false', '-ldflags=-s -w'];

async function build(go, version, folder) {
  if (!go) throw new Error('Go is not on PATH.');
  const bin = join(folder, 'bin');
  const packages = ['server', 'tools/sql'].map((name) => `go.temporal.io/server/cmd/${name}@v${version}`);
  await runProgram([go, 'install', ...WITHOUT_SYMBOLS, ...packages], {
    env: { CGO_ENABLED: '0', GOBIN: bin, GOGC: '400' },
  });
  renameSync(join(bin, 'server'), join(bin, 'temporal-server'));
  renameSync(join(bin, 'sql'), join(bin, 'temporal-sql-tool'));
}

/** The folder of the server and its schema tool, which are built from source on first use. */
export async function installProductionServer() {
  const [, version] = composed().image.split(':');
  const folder = await installed({
    id: `temporal-server-${version}`,
    sources: () => [
      { how: 'with the Go on PATH', install: (into) => build(findOnPath('go'), version, into) },
      {
        how: "with conda-forge's Go",
        install: async (into) => build(join(await installed(GO), 'bin/go'), version, into),
      },
    ],
    advice: 'Put Go 1.26 or later on PATH.',
  });
  return join(folder, 'bin');
}

async function setUpDatabases(bin, url) {
  const db = connectDatabase(url, console);
  for (const statement of read('deploy/databases.sql').match(/^CREATE.+/gm))
    await db.$executeRawUnsafe(statement);
  await db.$disconnect();
  const { hostname, port, password } = new URL(url);
  const PATH = [bin, process.env.PATH].join(delimiter);
  await runProgram(['sh', inProject('deploy/temporal/schema.sh')], {
    env: { PATH, SQL_HOST: hostname, SQL_PORT: port, SQL_PASSWORD: password },
  });
}

/** Resolves with a function that starts the server, as `SERVICES.temporal` does, once Postgres is up. */
export async function productionServer() {
  const bin = await installProductionServer();
  const ports = {};
  for (const name of INNER_PORTS) ports[name] = String(await freePort());
  let databases;

  return async (settings, { DATABASE_URL }) => {
    await (databases ??= setUpDatabases(bin, DATABASE_URL));
    const { environment } = composed();
    const { hostname, port, password } = new URL(DATABASE_URL);
    return startChild({
      name: 'Temporal',
      command: [join(bin, 'temporal-server'), '--allow-no-auth', 'start'],
      env: {
        ...environment,
        ...ports,
        FRONTEND_GRPC_PORT: String(settings.TEMPORAL_PORT),
        BIND_ON_IP: '127.0.0.1',
        POSTGRES_SEEDS: hostname,
        DB_PORT: port,
        POSTGRES_PWD: password,
        DYNAMIC_CONFIG_FILE_PATH: environment.DYNAMIC_CONFIG_FILE_PATH.replace(
          '/deploy',
          inProject('deploy/temporal'),
        ),
      },
      logPath: logPath(settings, 'temporal'),
      isUp: (log) => log.includes('Frontend is now healthy'),
    });
  };
}
