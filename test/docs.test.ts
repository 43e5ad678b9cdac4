import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SETTINGS } from '../cli/settings/reading/names.ts';
import { ERRORS } from '../domain/errors.ts';
import { FINDING_KINDS } from '../domain/operations/kinds/index.ts';

test('docs/operations.md has one row for each error code', () => {
  const [, table] = readFileSync('docs/operations.md', 'utf8').split('## Error codes');
  const rows = [...table.matchAll(/^\| `(\w+)`/gm)].map(([, code]) => code);
  expect(rows.sort()).toEqual(Object.keys(ERRORS).sort());
});

test('docs/findings.md has one row for each kind of finding', () => {
  const rows = [...readFileSync('docs/findings.md', 'utf8').matchAll(/^\| `([\w-]+)`/gm)].map(
    ([, kind]) => kind,
  );
  expect(rows.sort()).toEqual(Object.keys(FINDING_KINDS).sort());
});

test('every link between the docs and the code leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const links = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)/g)].map(([, target, anchor]) => ({
      path: target ? join(dirname(page), target) : page,
      anchor,
    })),
  );
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const isBroken = ({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  expect(links.length).toBeGreaterThan(pages.length);
  expect(links.filter(isBroken)).toEqual([]);
});

test('the pages for deployers name only commands and settings that exist', () => {
  const text = ['going-live', 'deployment', 'upgrading']
    .map((page) => readFileSync(`docs/${page}.md`, 'utf8'))
    .join('\n');
  const main = readFileSync('cli/main.ts', 'utf8');
  const commands = [...text.matchAll(/(?:^ *|`|npx )kaitsu ([a-z][\w-]*)/gm)].map(([, name]) => name);
  const settings = text.match(/\b(?:SF|WHMCS|FREEBIT|MAIL|CODEC|SANDBOX)_[A-Z_]+\b/g);
  const isKnown = (name) => name in SETTINGS || name in ERRORS || name === 'CODEC_URL';

  expect(commands).toContain('migrate');
  expect(commands.filter((name) => !main.includes(`'${name}'`))).toEqual([]);
  expect(settings.filter((name) => !isKnown(name))).toEqual([]);
});
