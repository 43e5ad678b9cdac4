import type { Org } from './org.ts';
import { OWN_WORDS } from './words.ts';

/** Replaces the values in every record when the switch has changed, as an administrator's Replace does. */
export function keepWordsInStep(org: Org): () => void {
  const setup = org.store.table<boolean>('salesforce-setup');
  return () => {
    const isOwn = org.profile.has('own-words');
    if (isOwn === (setup.get('own-words') ?? false)) return;
    org.store.transaction(() => {
      setup.put('own-words', isOwn);
      for (const [object, fields = {}] of Object.entries(OWN_WORDS))
        for (const [field, words = {}] of Object.entries(fields))
          for (const [usual, own = usual] of Object.entries(words))
            replace(org, object, field, isOwn ? [usual, own] : [own, usual]);
    });
  };
}

function replace(org: Org, object: string, field: string, [from, to]: [string, string]): void {
  const table = org.table(object);
  for (const record of [...table.values()])
    if (record[field] === from) table.put(record.Id, { ...record, [field]: to });
}
