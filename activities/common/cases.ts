import type { NewCase } from '../../domain/customer.ts';
import type { Dependencies } from '../dependencies.ts';
import { createKeyedRecord } from '../keyed-record.ts';

export function caseActivities({ salesforce, once }: Dependencies<'salesforce'>) {
  return {
    /** Opens one Case for each key, and returns its id. */
    openCase: (key: string, newCase: NewCase): Promise<string> =>
      createKeyedRecord(once, {
        key,
        send: () => salesforce.createCase(key, newCase),
        look: () => salesforce.findCaseId(key),
      }),
  };
}

export type CaseActivities = ReturnType<typeof caseActivities>;
