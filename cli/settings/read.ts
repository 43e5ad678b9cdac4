import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import type { z } from 'zod';
import { CommandError } from '../command-error.ts';
import { dev } from './schema.ts';
import { weakSecrets } from './secrets.ts';
import { decodeText } from './values.ts';

export type Environment = Record<string, string>;

function readEnvFile(path: string): NodeJS.Dict<string> {
  try {
    // Line by line, since Node.js 20 loses the setting that follows a line of spaces.
    const lines = decodeText(readFileSync(path)).split('\n');
    return Object.fromEntries(lines.flatMap((line) => Object.entries(parseEnv(`${line.trim()}\n`))));
  } catch {
    throw new CommandError(
      `${path} could not be read. It must be a text file in UTF-8, of NAME=value lines.`,
    );
  }
}

/** The real environment over `.env`, or over the file that ENV_FILE names. An empty value counts as not set. */
export function environment(): Environment {
  const path = process.env.ENV_FILE || (existsSync('.env') && '.env');
  const entries = Object.entries({ ...(path && readEnvFile(path)), ...process.env }).map(
    ([name, value = '']) => [name, value.trim()],
  );
  return Object.fromEntries(entries.filter(([, value]) => value)) as Environment;
}

function localStackHint(from: Environment): string[] {
  const path = join(dev.shape.DATA_DIR.parse(from.DATA_DIR), 'env');
  return !from.DATABASE_URL && existsSync(path)
    ? [`To use the local stack's settings, run this again with ENV_FILE=${path}`]
    : [];
}

/** Names every wrong, missing or weak setting at once, and never shows a value. */
export function readSettings<Schema extends z.ZodObject>(
  schema: Schema,
  from: Environment = environment(),
): z.output<Schema> {
  const result = schema.safeParse(from, {
    error: (issue) => (issue.input === undefined ? 'is not set' : undefined),
  });
  const weak = from.NODE_ENV === 'production' ? weakSecrets(Object.keys(schema.shape), from) : [];
  if (result.success && weak.length === 0) return result.data;

  const wrong = (result.error?.issues ?? [])
    .map(({ path, message }) => [String(path[0]), message])
    .filter(([name]) => !weak.some(([weakName]) => weakName === name));
  const problems = new Set([...wrong, ...weak].map((problem) => `  ${problem.join(': ')}`));
  const hint = from.NODE_ENV !== 'production' && !('DATA_DIR' in schema.shape) ? localStackHint(from) : [];
  throw new CommandError(['These settings need attention:', ...problems, ...hint].join('\n'));
}
