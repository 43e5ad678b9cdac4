import { execFile, type ExecFileOptions } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { promisify } from 'node:util';

const LINES_SHOWN = 8;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Every program on PATH that has one of these names, in the order of the names. */
export function allOnPath(...names: string[]): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => resolve(folder, name))).filter(isProgram);
}

export const findOnPath = (...names: string[]): string | undefined => allOnPath(...names)[0];

/** Runs a program to its end, and returns what it printed. A failure carries the last lines of its output. */
export async function runProgram(
  [program = '', ...args]: string[],
  { env, ...options }: Pick<ExecFileOptions, 'env' | 'cwd' | 'uid' | 'gid'> = {},
): Promise<string> {
  const all = { ...options, env: { ...process.env, ...env }, maxBuffer: Infinity };
  const { stdout } = await promisify(execFile)(program, args, all).catch((error: unknown) => {
    const { stdout = '', stderr = '', message } = error as Error & { stdout?: string; stderr?: string };
    const output = `${stdout}\n${stderr}`.trim() || message;
    throw new Error(`${basename(program)} failed:\n${output.split('\n').slice(-LINES_SHOWN).join('\n')}`);
  });
  return stdout;
}
