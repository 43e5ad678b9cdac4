import { hasCode } from '../providers/salesforce/errors.ts';
import type { Once, Write } from './once.ts';

type KeyedRecord<T> = Pick<Write<T>, 'key' | 'attempt' | 'send'> & { look: () => Promise<T | undefined> };

/** Creates a Salesforce record. Its `Portal_Key__c` is unique, so a second send is refused, not duplicated. */
export function createKeyedRecord<T>(once: Once, record: KeyedRecord<T>): Promise<T> {
  async function send(): Promise<T> {
    try {
      return await record.send();
    } catch (error) {
      // A duplicate rule can match the first send's record before the key does.
      const earlier = hasCode(error, 'DUPLICATE_VALUE', 'DUPLICATES_DETECTED')
        ? await record.look()
        : undefined;
      if (earlier === undefined) throw error;
      return earlier;
    }
  }
  return once.write({ ...record, send, whenUnsure: 'resend' });
}
