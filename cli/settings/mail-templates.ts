import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { templateProblems, type Templates } from '../../providers/mail/template-files.ts';
import { decodeText, encodingProblem, parsedBy, text } from './values.ts';

/** Wider than the true endings, so that a misnamed template is refused and not passed over. */
const LIKE_A_TEMPLATE = /\.(subject|te?xt|html?|mustache)$/i;

/** Links are followed and hidden entries left out, which is how Kubernetes mounts a ConfigMap. */
const filesIn = (root: string, prefix = ''): string[] =>
  readdirSync(join(root, prefix))
    .filter((name) => !name.startsWith('.'))
    .flatMap((name) => {
      const path = prefix + name;
      return statSync(join(root, path)).isDirectory() ? filesIn(root, `${path}/`) : path;
    });

const readFolder = (root: string): Templates =>
  new Map(
    filesIn(root)
      .filter((file) => LIKE_A_TEMPLATE.test(file))
      .map((file) => [file, decodeText(readFileSync(join(root, file)))]),
  );

export const templateFolder = text
  .pipe(
    parsedBy(
      'names no folder whose files can be read. A relative path starts at the working directory',
      readFolder,
    ),
  )
  .transform((templates, context) => {
    for (const [file, source] of templates) {
      const garbled = encodingProblem(source);
      for (const problem of garbled ? [garbled] : templateProblems(file, source))
        context.addIssue(`${file} ${problem}`);
    }
    return templates;
  });
