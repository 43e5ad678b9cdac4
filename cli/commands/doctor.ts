import { CommandError } from '../command-error.ts';
import { examine } from '../doctor/index.ts';
import { readSettings } from '../settings/read.ts';
import { service } from '../settings/schema.ts';

export async function run({ line }: { line?: string }): Promise<void> {
  const counts = { ok: 0, FAIL: 0, warn: 0, skip: 0 };
  for await (const { name, status, lines } of examine(readSettings(service), line)) {
    counts[status] += 1;
    console.log([`${status.padEnd(5)} ${name}`, ...lines].join('\n        '));
  }

  const summary = `\n${counts.ok} passed, ${counts.FAIL} failed, ${counts.skip} skipped, ${counts.warn} with warnings.`;
  if (counts.FAIL > 0) throw new CommandError(summary);
  console.log(summary);
}
