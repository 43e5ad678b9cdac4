// Gathers the settings as they are written, from the real environment and from a file.
import { existsSync } from 'node:fs';
import { didYouMean, nearMiss } from '../../../domain/input/near-miss.ts';
import { CommandError } from '../../command-error.ts';
import { doubtsAbout } from './doubts.ts';
import { readEnvFile, type EnvFile } from './env-file.ts';
import { isKnown, looksLikeASetting, meantBy } from './names.ts';

export interface Gathered {
  values: Record<string, string>;
  /** What is ignored, or may be misread. None shows a value. */
  warnings: string[];
}

/** Names that Notepad and Explorer give a file that was to be `.env`. */
const MISNAMED = ['.env.txt', 'env.txt'];

function fileFor({ ENV_FILE }: NodeJS.ProcessEnv): EnvFile {
  const path = ENV_FILE?.trim() || (existsSync('.env') && '.env');
  if (path) return readEnvFile(path);
  const misnamed = MISNAMED.filter((name) => existsSync(name));
  return { settings: new Map(), warnings: misnamed.map((name) => `${name} is not read. Name it .env.`) };
}

const withoutEmpty = (entries: [string, string | undefined][]): Record<string, string> =>
  Object.fromEntries(entries.flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : [])));

const ignored = (name: string): string =>
  `${name} is not a setting, and is ignored${didYouMean(meantBy(name)) || '.'}`;

/** A line of a key or a certificate can end in `=`, and must not be shown as a name. */
const looksLikeData = (name: string): boolean => name.length > 20 && !/[_.-]/.test(name) && !meantBy(name);

/** The real environment over `.env`, or over the file that ENV_FILE names. An empty value counts as not set. */
export function gather(real: NodeJS.ProcessEnv = process.env): Gathered {
  const file = fileFor(real);
  const inFile = [...file.settings];
  const own = withoutEmpty(Object.entries(real));
  const values = { ...withoutEmpty(inFile.map(([name, { value }]) => [name, value])), ...own };

  // A warning would not do here, since production's guards hang on this name.
  const misspelt = !values.NODE_ENV && Object.keys(values).find((name) => nearMiss(name, ['NODE_ENV']));
  if (misspelt) throw new CommandError(`${misspelt} is not a setting${didYouMean('NODE_ENV')}`);

  const warnings = [
    ...file.warnings,
    ...inFile
      .filter(([name]) => !isKnown(name))
      .map(([name, { place }]) => `${place}: ${ignored(looksLikeData(name) ? 'this' : name)}`),
    ...Object.keys(own)
      .filter((name) => !isKnown(name) && looksLikeASetting(name, (meant) => meant in values))
      .map(ignored),
    ...doubtsAbout(values),
  ];
  return { values, warnings };
}
