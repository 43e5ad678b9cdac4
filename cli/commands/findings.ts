import { FOR_CUSTOMER } from '../../api/runs.ts';
import { fold } from '../../domain/input/fold.ts';
import { describeRecords, type Finding } from '../../domain/operations/finding.ts';
import { connectDatabase } from '../../store/connections.ts';
import { findings } from '../../store/findings.ts';
import { dismissFinding } from '../../workflows/index.ts';
import { CommandError } from '../command-error.ts';
import { createLogger } from '../logger.ts';
import { runWorkflow } from '../run-workflow.ts';
import { readSettings } from '../settings/read.ts';
import { service } from '../settings/schema.ts';

const inJapan = (instant: number): string =>
  new Date(instant).toLocaleString('sv', { timeZone: 'Asia/Tokyo', dateStyle: 'short', timeStyle: 'short' });

function describe(finding: Finding): string {
  const { id, kind, detail, firstSeenAt, lastSeenAt, caseId } = finding;
  const seen = `First seen ${inJapan(firstSeenAt)}, last seen ${inJapan(lastSeenAt)} JST.`;
  const rows = [
    `${id}  ${kind}  ${describeRecords(finding)}`,
    detail,
    `${seen} ${caseId ? `Case ${caseId}.` : 'No Case yet.'}`,
  ];
  // A detail may quote what staff or a customer typed, which must not steer the terminal.
  return rows.map((row) => row.replace(/\p{Cc}+/gu, ' ').trim()).join('\n    ');
}

async function list(): Promise<void> {
  const { DATABASE_URL } = readSettings(service.pick({ DATABASE_URL: true }));
  const db = connectDatabase(DATABASE_URL, createLogger('findings', 'silent'));
  const open = await findings(db)
    .listOpen()
    .catch(() => {
      throw new CommandError('The findings could not be read. Check DATABASE_URL, and run `kaitsu migrate`.');
    })
    .finally(() => db.$disconnect());
  const text = open.length > 0 ? open.map(describe).join('\n\n') : 'No finding is open.';
  // The process exits next, which would cut a long list short in a pipe.
  await new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
}

async function dismiss(typed: string): Promise<void> {
  const id = /^\d{1,9}$/.exec(fold(typed).trim())?.[0];
  if (!id) throw new CommandError('Give the id of a finding, as in `kaitsu findings --dismiss 12`.');
  await runWorkflow(dismissFinding, {
    ...FOR_CUSTOMER,
    workflowId: `dismiss-finding-${id}`,
    args: [Number(id)],
    staticSummary: `Dismiss finding ${id}`,
  });
  console.log(`Finding ${id} is dismissed. If it is mended and comes back, it is a new finding.`);
}

export const run = (options: { dismiss?: string }): Promise<void> =>
  options.dismiss === undefined ? list() : dismiss(options.dismiss);
