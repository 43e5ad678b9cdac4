import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import type { z } from 'zod';
import { CommandError } from '../command-error.ts';

export type Environment = Record<string, string>;

/** Windows editors save with a byte-order mark, and PowerShell as UTF-16. */
function readText(path: string): string {
  const bytes = readFileSync(path);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.subarray(0, 2).toString('hex')] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
}

/** The real environment over `.env`. An empty value counts as not set. */
export function environment(): Environment {
  const fromFile = existsSync('.env') ? parseEnv(readText('.env')) : {};
  const entries = Object.entries({ ...fromFile, ...process.env }).map(([name, value = '']) => [
    name,
    value.trim(),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value)) as Environment;
}

/** Names every wrong or missing setting at once, and never shows a value. */
export function readSettings<T>(schema: z.ZodType<T>, from: Environment = environment()): T {
  const result = schema.safeParse(from, {
    error: (issue) => (issue.input === undefined ? 'is not set' : undefined),
  });
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => `  ${String(path[0])}: ${message}`);
  throw new CommandError(`These settings need attention:\n${[...new Set(problems)].join('\n')}`);
}
