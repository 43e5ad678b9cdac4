// Which template files there are, and what each may hold.
import { readFileSync } from 'node:fs';
import Mustache, { type TemplateSpans } from 'mustache';
import { LANGUAGES } from '../../domain/customer.ts';
import { didYouMean, nearMiss } from '../../domain/input/near-miss.ts';
import { LETTERS, type LetterKind } from './letters.ts';

/** Sources by their path in a template folder, such as `ja/welcome.txt`. */
export type Templates = ReadonlyMap<string, string>;

interface Rule {
  variables: string[];
  essential?: string;
}

export const LAYOUT = 'layout.html';
const LAYOUT_RULE: Rule = {
  variables: ['content', 'subject', 'language', 'portalUrl'],
  essential: 'content',
};

const LETTER_RULES = Object.entries<LetterKind>(LETTERS).flatMap(([name, kind]) => {
  const { essential, isNameless } = kind;
  const names = isNameless ? [] : ['name', 'firstName', 'lastName'];
  const variables = [...Object.keys(kind.variables), ...names, 'portalUrl'];
  return LANGUAGES.flatMap((language): [string, Rule][] => [
    [`${language}/${name}.subject`, { variables }],
    [`${language}/${name}.txt`, { variables, essential }],
    [`${language}/${name}.html`, { variables, essential }],
  ]);
});

const RULES = new Map<string, Rule>([
  ...LETTER_RULES,
  [LAYOUT, LAYOUT_RULE],
  ...LANGUAGES.map((language): [string, Rule] => [`${language}/${LAYOUT}`, LAYOUT_RULE]),
]);

export const builtInTemplates = (): Templates =>
  new Map(
    [LAYOUT, ...LETTER_RULES.map(([file]) => file)].map((file) => [
      file,
      readFileSync(new URL(`templates/${file}`, import.meta.url), 'utf8'),
    ]),
  );

interface Tag {
  type: string;
  name: string;
  offset: number;
}

/** With those inside sections, which a trial rendering could skip. `{{.}}` stands for its section's variable. */
const tagsIn = (spans: TemplateSpans, section = '.'): Tag[] =>
  spans.flatMap(([type, written, offset, , inner]) => {
    if (['text', '!', '='].includes(type)) return [];
    const name = written === '.' ? section : written;
    const within = Array.isArray(inner) ? tagsIn(inner, type === '#' ? name : section) : [];
    return [{ type, name, offset }, ...within];
  });

/** What is wrong with one file, in words for whoever edited it. */
export function templateProblems(file: string, source: string): string[] {
  const rule = RULES.get(file);
  if (!rule) return [`is not the name of a template${didYouMean(nearMiss(file, [...RULES.keys()]))}`];
  if (source.trim() === '') return ['is empty. Delete it to use the built-in one'];

  const lineAt = (offset: number): string => `line ${source.slice(0, offset).split('\n').length}`;
  let tags: Tag[];
  try {
    tags = tagsIn(Mustache.parse(source));
  } catch (error) {
    const words = error instanceof Error ? error.message : String(error);
    return [`is not Mustache: ${words.replace(/\d+$/, (offset) => lineAt(Number(offset)))}`];
  }

  const { variables, essential } = rule;
  const problems = tags.flatMap(({ type, name, offset }) => {
    if (type === '>') return `${lineAt(offset)} uses a partial, and there are none`;
    if (variables.includes(name)) return [];
    const advice = didYouMean(nearMiss(name, variables)) || `. It can use ${variables.join(', ')}`;
    return `${lineAt(offset)} has the unknown variable ${JSON.stringify(name)}${advice}`;
  });
  const isShown = tags.some(({ type, name }) => name === essential && ['name', '&'].includes(type));
  return essential && !isShown ? [...problems, `must show {{${essential}}}`] : problems;
}
