import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { z } from 'zod';
import { CommandError } from '../command-error.ts';
import { isProduction } from './general.ts';
import { unfitForProduction } from './reading/production.ts';
import { dev } from './schema.ts';
import { gather } from './reading/sources.ts';

export type Environment = Record<string, string>;

function print(warnings: string[]): void {
  for (const warning of warnings) console.error(`Warning: ${warning}`);
}

/** This process's settings as they are written. A command calls it once, since it prints the warnings. */
export function environment(): Environment {
  const { values, warnings } = gather();
  print(warnings);
  return values;
}

function localStackHint(from: Environment): string[] {
  const path = join(dev.shape.DATA_DIR.parse(from.DATA_DIR), 'env');
  return !from.DATABASE_URL && existsSync(path)
    ? [`To use the local stack's settings, run this again with ENV_FILE=${path}`]
    : [];
}

const SHAPES: Partial<Record<string, string>> = {
  string: 'text in double quotes',
  record: 'an object, in { }',
  object: 'an object, in { }',
};

/** For what a setting's kind has no words of its own for. */
function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is not set';
  return issue.code === 'invalid_type' ? `must be ${SHAPES[issue.expected] ?? issue.expected}` : undefined;
}

/** With the key, where the setting names a file that has keys. */
function problemIn({ path: [name, ...within], message }: z.core.$ZodIssue): [string, string] {
  const key = within.filter((step) => typeof step === 'string').join('.');
  return [String(name), key ? `${key} ${message}` : message];
}

/** Names every wrong, missing or weak setting at once, and never shows a value. */
export function readSettings<Schema extends z.ZodObject>(
  schema: Schema,
  from: Environment = environment(),
): z.output<Schema> {
  const result = schema.safeParse(from, { error: plainWords });
  const inProduction = isProduction(from.NODE_ENV);
  const unfit = inProduction ? unfitForProduction(Object.keys(schema.shape), from) : [];
  if (result.success && unfit.length === 0) return result.data;

  const wrong = (result.error?.issues ?? [])
    .map(problemIn)
    .filter(([name]) => !unfit.some(([unfitName]) => unfitName === name));
  const problems = new Set([...wrong, ...unfit].map((problem) => `  ${problem.join(': ')}`));
  const hint = !inProduction && !('DATA_DIR' in schema.shape) ? localStackHint(from) : [];
  throw new CommandError(['These settings need attention:', ...problems, ...hint].join('\n'));
}

/** For a command that puts the warnings in its own log or report. */
export function loadSettings<Schema extends z.ZodObject>(
  schema: Schema,
): { settings: z.output<Schema>; warnings: string[] } {
  const { values, warnings } = gather();
  // Express reads it too, and sends stack traces to callers unless it is spelt just so.
  if (isProduction(values.NODE_ENV)) process.env.NODE_ENV = 'production';
  try {
    return { settings: readSettings(schema, values), warnings };
  } catch (error) {
    // A misspelt name is often why a setting is missing.
    print(warnings);
    throw error;
  }
}
