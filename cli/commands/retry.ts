import { isGrpcServiceError } from '@temporalio/client';
import { ERRORS, type ErrorCode } from '../../domain/errors.ts';
import { createClient } from '../../temporal/client.ts';
import { retryWaiting } from '../../temporal/waiting-runs.ts';
import { CommandError } from '../command-error.ts';
import { readSettings } from '../settings/read.ts';
import { temporal } from '../settings/schema.ts';
import { temporalSettings } from '../temporal-settings.ts';

const isErrorCode = (text: string): text is ErrorCode => Object.hasOwn(ERRORS, text);

const isFromTemporal = (error: unknown): error is Error =>
  isGrpcServiceError(error) || (error instanceof Error && isGrpcServiceError(error.cause));

export async function run(_options: object, [typed = '']: string[]): Promise<void> {
  const code = typed.normalize('NFKC').trim().toUpperCase().replace(/[\s-]/g, '_');
  if (!isErrorCode(code))
    throw new CommandError(
      `${typed} is not an error code. Give the ErrorCode of the runs, such as WHMCS_REFUSED.`,
    );

  const client = createClient(temporalSettings(readSettings(temporal)));
  let count = 0;
  try {
    for await (const workflowId of retryWaiting(client, code)) {
      console.log(workflowId);
      count++;
    }
  } catch (error) {
    if (!isFromTemporal(error)) throw error;
    throw new CommandError(
      `Temporal failed after ${count} runs. Check it with kaitsu doctor, and run this again.`,
    );
  } finally {
    await client.connection.close();
  }
  console.log(
    count === 0
      ? `No run needs an operator for ${code}.`
      : `Sent retry to ${count} run${count === 1 ? '' : 's'}.`,
  );
}
