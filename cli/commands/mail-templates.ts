import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builtInTemplates } from '../../providers/mail/template-files.ts';
import { CommandError } from '../command-error.ts';

/** A file that is there may hold the ISP's own words, so it is kept. */
export function run(_options: object, [folder = '']: string[]): Promise<void> {
  const templates = [...builtInTemplates()];
  const missing = templates.filter(([file]) => !existsSync(join(folder, file)));
  for (const [file, source] of missing) {
    const path = join(folder, file);
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, source, { flag: 'wx' });
    } catch (error) {
      throw new CommandError(`Could not write ${path} (${String((error as NodeJS.ErrnoException).code)}).`);
    }
  }
  console.log(
    `Wrote ${missing.length} files to ${folder}, and kept ${templates.length - missing.length} that were there.\n` +
      'Edit those that you want to change, delete the others, and set MAIL_TEMPLATE_DIR to this folder.',
  );
  return Promise.resolve();
}
