// Reads NAME=value lines as people type them. Node's own parser drops what it does not understand, in silence.
import { readFileSync } from 'node:fs';
import { fold } from '../../../domain/input/fold.ts';
import { CommandError } from '../../command-error.ts';
import { decodeText, encodingProblem } from '../values.ts';

export interface EnvFile {
  /** By name, each with the place where it is set. */
  settings: Map<string, { value: string; place: string }>;
  warnings: string[];
}

const COMMENT = /^($|[#＃;]|\/\/)/;
const ASSIGNMENT = /^(?:export\s+|set\s+|\$env:)?([\p{L}_＿][\p{L}\p{N}\p{Cf}_＿.-]*)\s*[=＝:：]\s*(.*)$/iu;
const QUOTED = /^(?:"(.*?)"|'(.*?)'|`(.*?)`|[“”](.*?)[“”]|[‘’](.*?)[‘’])\s*(?:[#＃].*)?$/;

function valueIn(written: string): { value: string; doubt?: string } {
  const quoted = QUOTED.exec(written)?.slice(1).join('');
  const value = quoted?.replaceAll('\\"', '"') ?? written.replace(/(#|\s＃).*/, '');
  const isBare = quoted === undefined;
  const doubts: [boolean, string][] = [
    [
      isBare && /^[^#]*[^\s#]#/.test(written),
      'ends at its #, which starts a comment. If the # belongs to the value, put the value in quotes',
    ],
    [isBare && /^(["'`])(?!.*\1)/.test(value), 'opens a quote that its line does not close'],
    [isBare && /^(["'`]).*\1[;,]$/.test(value), 'has a ; or a comma after its quotes, so they count too'],
    [
      !written.startsWith("'") && /\$[{(]|^\$[A-Z_]+$/.test(value),
      'is taken as written: Kaitsu does not expand $. Write the value out, or put it in single quotes',
    ],
  ];
  return { value: value.trim(), doubt: doubts.find(([applies]) => applies)?.[1] };
}

/** No warning quotes a line, since it could be part of a secret. */
function parse(content: string, path: string): EnvFile {
  const { settings, warnings }: EnvFile = { settings: new Map(), warnings: [] };
  for (const [index, line] of content.split('\n').entries()) {
    if (COMMENT.test(line.trim())) continue;
    const place = `${path}, line ${index + 1}`;
    const [, writtenName, written = ''] = ASSIGNMENT.exec(line.trim()) ?? [];
    if (!writtenName) {
      warnings.push(`${place}: this is not NAME=value, and is ignored.`);
      continue;
    }
    const name = fold(writtenName).toUpperCase();
    const { value, doubt } = valueIn(written);
    const earlier = settings.get(name);
    if (doubt) warnings.push(`${place}: ${name} ${doubt}.`);
    if (earlier?.value && earlier.value !== value)
      warnings.push(`${place}: ${name} is set again, so ${earlier.place} is ignored.`);
    settings.set(name, { value, place });
  }
  return { settings, warnings };
}

function contentOf(path: string): string {
  try {
    return decodeText(readFileSync(path));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new CommandError(`${path} could not be read (${code}). Check the file, and ENV_FILE if it is set.`);
  }
}

export function readEnvFile(path: string): EnvFile {
  const content = contentOf(path);
  const problem = encodingProblem(content);
  if (problem) throw new CommandError(`${path}, ${problem}.`);
  return parse(content, path);
}
