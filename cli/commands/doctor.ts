import { CommandError } from '../command-error.ts';
import { reasonOf } from '../doctor/check.ts';
import { examine } from '../doctor/index.ts';
import { loadSettings } from '../settings/read.ts';
import { service } from '../settings/schema.ts';

async function report(line: string | undefined): Promise<void> {
  const { settings, warnings } = loadSettings(service);
  const counts = { ok: 0, FAIL: 0, warn: 0, skip: 0 };
  for await (const { name, status, lines } of examine(settings, { line, warnings })) {
    counts[status] += 1;
    console.log([`${status.padEnd(5)} ${name}`, ...lines].join('\n        '));
  }

  const summary = `\n${counts.ok} passed, ${counts.FAIL} failed, ${counts.skip} skipped, ${counts.warn} with warnings.`;
  if (counts.FAIL > 0) throw new CommandError(summary);
  console.log(summary);
}

/** A client can throw at a setting while it is being made, before any check has run. */
export const run = ({ line }: { line?: string }): Promise<void> =>
  report(line).catch((error: unknown) => {
    throw error instanceof CommandError
      ? error
      : new CommandError(
          `The checks could not be run: ${reasonOf(error)}. Look over the URLs in the settings.`,
        );
  });
