// Where each server comes from: a setting, PATH, or its makers' pinned build in the user's cache.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installed, type Installable, type Source } from './cache.ts';
import { fromCondaForge, INSTALLER_ADVICE } from './conda-forge.ts';
import { allOnPath, findOnPath } from './programs.ts';

export interface Binary extends Installable {
  /** Its names on PATH. The first is also its name in the `bin` of its folder in the cache. */
  names: [string, ...string[]];
  /** Whether one that is on PATH will do. */
  accepts?: (path: string) => boolean;
}

const TEMPORAL_VERSION = '1.7.0';
const VALKEY_VERSION = '9.1.0';
const POSTGRES_MAJOR = '17';
const POSTGRES_VERSION = `${POSTGRES_MAJOR}.10`;

/** Temporal's SDK downloads a server only in order to start it, so this starts one and stops it again. */
const FROM_TEMPORAL_SDK: Source = {
  how: "with Temporal's SDK",
  async install(folder) {
    const downloadDir = join(folder, 'bin');
    mkdirSync(downloadDir);
    const { TestWorkflowEnvironment } = await import('@temporalio/testing');
    const executable = { type: 'cached-download', downloadDir, version: `v${TEMPORAL_VERSION}` } as const;
    const server = await TestWorkflowEnvironment.createLocal({
      server: { executable, startupTimeout: '2m' },
    });
    await server.teardown();
    const [downloaded = ''] = readdirSync(downloadDir);
    symlinkSync(downloaded, join(downloadDir, 'temporal'));
  },
};

export const TEMPORAL: Binary = {
  names: ['temporal'],
  id: `temporal-${TEMPORAL_VERSION}`,
  sources: () => [...fromCondaForge(`temporalio-cli=${TEMPORAL_VERSION}`), FROM_TEMPORAL_SDK],
  advice: `Put the Temporal CLI, 1.7 or later, on PATH (brew install temporal), or set TEMPORAL_BIN.\n${INSTALLER_ADVICE}`,
};

export const VALKEY: Binary = {
  names: ['valkey-server', 'redis-server'],
  id: `valkey-${VALKEY_VERSION}`,
  sources: () => fromCondaForge(`valkey-server=${VALKEY_VERSION}`),
  advice: `Put Valkey or Redis on PATH (brew install valkey, or apt install redis-server), or set REDIS_BIN.\n${INSTALLER_ADVICE}`,
};

export const POSTGRES: Binary = {
  names: ['postgres'],
  // A data folder opens only with the major version that made it.
  accepts: (path) => String(spawnSync(path, ['--version']).stdout).includes(`) ${POSTGRES_MAJOR}.`),
  id: `postgres-${POSTGRES_VERSION}`,
  sources: () => fromCondaForge(`postgresql=${POSTGRES_VERSION}`),
  advice: `Put Postgres ${POSTGRES_MAJOR} on PATH (brew install postgresql@${POSTGRES_MAJOR}), or set POSTGRES_BIN.\n${INSTALLER_ADVICE}`,
};

/** The binary that a setting names, else one on PATH, else the pinned one, which is installed on first use. */
export async function locate(binary: Binary, configured?: string): Promise<string> {
  if (configured)
    return configured.includes('/') ? resolve(configured) : (findOnPath(configured) ?? configured);
  const { names, accepts = () => true } = binary;
  return allOnPath(...names).find(accepts) ?? join(await installed(binary), 'bin', names[0]);
}
