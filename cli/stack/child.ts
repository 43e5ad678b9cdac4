import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { CommandError } from '../command-error.ts';

export interface Child {
  pid?: number;
  /** Resolves, with a message for the user, when the process has ended. */
  exited: Promise<string>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

export interface ChildOptions extends Pick<SpawnOptions, 'env' | 'uid' | 'gid' | 'cwd'> {
  name: string;
  command: string[];
  logPath: string;
  /** Asked until it says yes. It gets what the process has logged since this start. */
  isUp: (log: string) => boolean | Promise<boolean>;
}

const START_LIMIT_MS = 120_000;
const STOP_LIMIT_MS = 15_000;

/** Stops `pid` when this process ends, even by `kill -9`: the shell's `read` returns once our end of the pipe is gone. */
const tether = (pid: number) =>
  spawn('sh', ['-c', `read _ || kill -INT ${pid}`], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });

/** Starts a process in a group of its own, so that Ctrl-C reaches it only in the order that we choose. */
export async function startChild({
  name,
  command: [binary = '', ...args],
  logPath,
  isUp,
  ...options
}: ChildOptions): Promise<Child> {
  const log = openSync(logPath, 'a');
  const logStart = fstatSync(log).size;
  const child = spawn(binary, args, { ...options, detached: true, stdio: ['ignore', log, log] });
  closeSync(log);
  await once(child, 'spawn').catch(() => {
    throw new CommandError(`${name} could not be started from ${binary}.`);
  });
  const leash = child.pid ? tether(child.pid) : undefined;
  const logged = (): string => readFileSync(logPath).subarray(logStart).toString();
  const hasEnded = (): boolean => child.exitCode !== null || child.signalCode !== null;

  const exited = once(child, 'exit').then(() => {
    leash?.kill('SIGKILL');
    return `${name} stopped. The end of ${logPath}:\n${logged().trim().split('\n').slice(-12).join('\n')}`;
  });

  async function stop(signal: NodeJS.Signals = 'SIGINT'): Promise<void> {
    const force = setTimeout(() => child.kill('SIGKILL'), STOP_LIMIT_MS);
    child.kill(signal);
    await exited;
    clearTimeout(force);
  }

  const limit = Date.now() + START_LIMIT_MS;
  while (!(await isUp(logged()))) {
    if (Date.now() > limit) await stop();
    if (hasEnded()) throw new CommandError(await exited);
    await sleep(50);
  }
  return { pid: child.pid, exited, stop };
}
