import { randomUUID } from 'node:crypto';
import { FOR_CUSTOMER } from '../../api/runs.ts';

/** A WHO with spaces, such as a name, needs no quotes. */
export const whoIn = (args: string[]): string => args.join(' ');

/** The id cannot name the customer, whom only the run finds. */
export const deskRun = (command: string, staticSummary: string) => ({
  ...FOR_CUSTOMER,
  workflowId: `${command}-${randomUUID()}`,
  staticSummary,
});
