import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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
