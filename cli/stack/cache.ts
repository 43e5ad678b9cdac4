// The user's cache of installed programs. Each attempt installs into a folder of its own, and a link to that
// folder then publishes it. So no lock is needed, a killed attempt is never seen, and nothing is ever moved,
// which a conda environment would not survive.
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { DAY } from '../../domain/time.ts';
import { CommandError } from '../command-error.ts';

/** One way to get a program. */
export interface Source {
  /** Completes "Installing valkey-9.1.0". */
  how: string;
  install: (folder: string) => Promise<unknown>;
}

export interface Installable {
  /** Its folder in the cache. It holds the version, so that a new version is installed anew. */
  id: string;
  /** Those that this machine can try, best first. */
  sources: () => Source[];
  /** What to do when none of them works. */
  advice: string;
}

const PROGRESS_EVERY_MS = 10_000;

const underWay = new Map<string, Promise<void>>();

function cacheFolder(): string {
  const { XDG_CACHE_HOME = '' } = process.env;
  return resolve(XDG_CACHE_HOME === '' ? join(homedir(), '.cache') : XDG_CACHE_HOME, 'kaitsu');
}

/** The folder that holds `what`, which is installed first if the cache lacks it. */
export async function installed(what: Installable): Promise<string> {
  const link = join(cacheFolder(), what.id);
  if (!existsSync(link)) {
    const installing = underWay.get(link) ?? install(what, link).finally(() => underWay.delete(link));
    underWay.set(link, installing);
    await installing;
  }
  const folder = realpathSync(link);
  removeAbandonedAttempts(what.id, basename(folder));
  return folder;
}

async function install({ id, sources, advice }: Installable, link: string): Promise<void> {
  const failures: string[] = [];
  for (const source of sources()) {
    const folder = newAttemptFolder(link);
    try {
      await withProgress(id, source.how, () => source.install(folder));
      publish(folder, link);
      return;
    } catch (error) {
      rmSync(folder, { recursive: true, force: true });
      failures.push(`Tried ${source.how}: ${(error as Error).message}`);
    }
  }
  throw new CommandError([...failures, `${id} could not be installed. ${advice}`].join('\n\n'));
}

function newAttemptFolder(link: string): string {
  try {
    mkdirSync(cacheFolder(), { recursive: true });
    const folder = mkdtempSync(`${link}@`);
    chmodSync(folder, 0o755);
    return folder;
  } catch (error) {
    throw new CommandError(
      `Kaitsu cannot write to its cache: ${(error as Error).message}\nSet XDG_CACHE_HOME to a folder of yours.`,
    );
  }
}

function publish(folder: string, link: string): void {
  try {
    symlinkSync(basename(folder), link);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    const wasAnotherFirst = existsSync(link);
    // Otherwise the link leads to a folder that someone has deleted.
    rmSync(wasAnotherFirst ? folder : link, { recursive: true, force: true });
    if (!wasAnotherFirst) publish(folder, link);
  }
}

function removeAbandonedAttempts(id: string, published: string): void {
  for (const name of readdirSync(cacheFolder())) {
    if (!name.startsWith(`${id}@`) || name === published) continue;
    const folder = join(cacheFolder(), name);
    const changedAt = statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (changedAt < Date.now() - DAY) rmSync(folder, { recursive: true, force: true });
  }
}

/** An installer's own output is held back: it may say "already", and scripts wait for the word `ready`. */
async function withProgress(id: string, how: string, work: () => Promise<unknown>): Promise<void> {
  const startedAt = Date.now();
  const elapsed = (): string => `${Math.round((Date.now() - startedAt) / 1000)} s`;
  console.log(`Installing ${id} ${how}...`);
  const ticker = setInterval(
    () => console.log(`Still installing ${id} (${elapsed()})...`),
    PROGRESS_EVERY_MS,
  );
  await work().finally(() => clearInterval(ticker));
  console.log(`Installed ${id} in ${elapsed()}.`);
}
