import { log } from '@temporalio/activity';
import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { FaultError } from '../../domain/faults.ts';

/** So many faults in a row are an outage, which more calls would only add to. */
const FAULTS_IN_A_ROW = 5;

/** Rests as long as the work took, which leaves the provider and the worker to customers for half of the time. */
export async function thenRest<T>(work: () => Promise<T>): Promise<T> {
  const startedAt = performance.now();
  const result = await work();
  await sleep(Math.min(performance.now() - startedAt, 1000));
  return result;
}

/** Reads one record at a time, and returns those that it could. */
export async function readEachDespiteFaults<T>(
  records: T[],
  read: (record: T) => Promise<void>,
): Promise<T[]> {
  // From anywhere in the list, or a few bad records at its start would look like an outage every time.
  const start = randomInt(records.length + 1);
  const done: T[] = [];
  let faults = 0;
  for (const record of [...records.slice(start), ...records.slice(0, start)]) {
    try {
      await thenRest(() => read(record));
      done.push(record);
      faults = 0;
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      log.warn('The audit could not read a record', { code: error.fault.code });
      if (++faults === FAULTS_IN_A_ROW) break;
    }
  }
  return done;
}
