import { format, parseArgs } from 'node:util';
import { CommandError } from '../../../dist/cli/command-error.js';

const text = { type: 'string' };
const OPTIONS = { client: text, account: text, email: text, dismiss: text, json: { type: 'boolean' } };

/** Runs one of `kaitsu`'s commands in this process, since starting another would take a second of CPU each time. */
export async function runCommand(name, ...words) {
  const { run } = await import(`../../../dist/cli/commands/${name}.js`);
  const { values, positionals } = parseArgs({
    args: words.map(String),
    options: OPTIONS,
    allowPositionals: true,
  });
  const result = { code: 0, stdout: '', stderr: '' };
  const { write } = process.stdout;
  process.stdout.write = (chunk, done) => ((result.stdout += chunk), done?.(), true);
  try {
    await run(values, positionals);
  } catch (error) {
    Object.assign(result, { code: 1, stderr: error instanceof CommandError ? error.message : format(error) });
  } finally {
    process.stdout.write = write;
  }
  return result;
}
