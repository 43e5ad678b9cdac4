// The picklist values that Kaitsu reads and writes, and an org's own words for them.
import { z } from 'zod';
import { BILLING_CYCLES, ITEM_CLASSES, ORDER_TYPES } from '../../domain/catalog.ts';
import { APPROVED_STATUSES, CLOSED_STATUSES } from '../../domain/orders/order.ts';
import { meantField, objectNamed } from './field-map.ts';
import { DEFAULT_FIELDS, type FieldMap, type FieldOf, type ObjectName } from './fields.ts';

/** Kaitsu passes this field's values on, whatever they are. */
const ANY: readonly string[] = [];

/** Kaitsu's words, by object and field. */
export const PICKLISTS: Partial<Record<ObjectName, Record<string, readonly string[]>>> = {
  Account: {
    portalStatus: ['Active'],
    portalSource: ['New Signup', 'Migrated'],
    eligibility: ANY,
    idStatus: ['Submitted', 'Verified', 'Rejected'],
  },
  Case: { origin: ['Portal Website', 'Portal Automation'], status: ANY, priority: ANY },
  Product2: {
    orderType: ORDER_TYPES,
    itemClass: ITEM_CLASSES,
    billingCycle: BILLING_CYCLES,
    tier: ANY,
    offeringType: ANY,
    dataSize: ANY,
    planType: ANY,
    region: ANY,
  },
  Order: {
    status: ['Pending Review', ...APPROVED_STATUSES, ...CLOSED_STATUSES],
    activationStatus: ['Not Started', 'Activating', 'Activated', 'Failed'],
    orderType: ORDER_TYPES,
    activationType: ['Immediate', 'Scheduled'],
    simType: ['eSIM', 'Physical SIM'],
    accessMode: ANY,
    mnpGender: ['M', 'F', 'C'],
  },
} satisfies { [O in ObjectName]?: Partial<Record<FieldOf<O>, readonly string[]>> };

type OwnWords = [string, ...string[]];

const word = z.string().trim().min(1, 'must not be empty');
const ownWords = z.union(
  [word.transform((one): OwnWords => [one]), z.tuple([word], word)],
  'must be a value, or a list of values',
);

/** `{ "Case": { "Origin": { "Portal Website": ["Portal Support", "Portal Website"] } } }` */
export const valueMap = z.record(z.string(), z.record(z.string(), z.record(z.string(), ownWords)));
export type ValueMap = z.output<typeof valueMap>;

/** Salesforce ignores case in field names, and when it compares picklist values. */
export const isSameWord = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase();

/** One org's words for one field. */
export class Words {
  private readonly own: Map<string, OwnWords>;

  constructor(own: Record<string, OwnWords>) {
    this.own = new Map(Object.entries(own));
  }

  /** Kaitsu's words that the org has others for. */
  mapped(): string[] {
    return [...this.own.keys()];
  }

  /** The first is the one to write. */
  theirs(ours: string): OwnWords {
    return this.own.get(ours) ?? [ours];
  }

  ours(theirs: string): string {
    const [ours] = [...this.own].find(([, words]) => words.some((each) => isSameWord(each, theirs))) ?? [];
    // An org that maps `Approved` to another word may mean something else by its own `Approved`.
    return ours ?? (this.own.has(theirs) ? `${theirs} (unmapped)` : theirs);
  }
}

/** Each entry of a value map, with the picklist that it names by Kaitsu's name for it or by the org's. */
function entriesOf(values: ValueMap, fields: FieldMap) {
  return Object.entries(values).flatMap(([objectName, byField]) =>
    Object.entries(byField).map(([name, own]) => {
      const object = objectNamed(objectName);
      const picklists = Object.entries((object && PICKLISTS[object]) ?? {});
      const defaults: FieldMap = DEFAULT_FIELDS;
      const [field, known = ANY] =
        picklists.find(([key]) =>
          [fields, defaults].some((map) => isSameWord(object && map[object][key], name)),
        ) ?? [];
      return { objectName, name, key: field && `${object}.${field}`, known, own };
    }),
  );
}

/** By `Object.field`, with the code's name for the field. */
export const wordsByField = (values: ValueMap, fields: FieldMap): Map<string, Words> =>
  new Map(entriesOf(values, fields).flatMap(({ key, own }) => (key ? [[key, new Words(own)]] : [])));

const meanTheSame = (a: string, b: string): boolean =>
  [APPROVED_STATUSES, CLOSED_STATUSES].some((statuses) => statuses.includes(a) && statuses.includes(b));

/** What a value map says that could not work. */
export function valueMapProblems(values: ValueMap, fields: FieldMap): string[] {
  const picklistsOf = (object: ObjectName): string[] =>
    Object.keys(PICKLISTS[object] ?? {}).flatMap((key) => fields[object][key] ?? []);
  return entriesOf(values, fields).flatMap(({ objectName, name, key, known, own }, index, entries) => {
    const label = `${objectName}.${name}`;
    if (!key)
      return `${label} is not a picklist that Kaitsu uses${meantField(objectName, name, picklistsOf)}`;
    const earlier = entries.slice(0, index).find((each) => each.key === key);
    if (earlier) return `${label} and ${earlier.objectName}.${earlier.name} are one field. Make the two one`;
    const unknown = known === ANY ? [] : Object.keys(own).filter((ours) => !known.includes(ours));
    const words = new Words(own);
    const all = [...new Set([...known, ...Object.keys(own)])];
    const clash = (a: string, b: string): boolean =>
      !meanTheSame(a, b) && words.theirs(a).some((x) => words.theirs(b).some((y) => isSameWord(x, y)));
    return [
      ...unknown.map((ours) => `${label} has no value "${ours}" in Kaitsu, only ${known.join(', ')}`),
      ...all.flatMap((a, index) =>
        all
          .slice(index + 1)
          .filter((b) => clash(a, b))
          .map((b) => `${label} has one word for both "${a}" and "${b}"`),
      ),
    ];
  });
}

/** A done status that also meant one of Kaitsu's would approve an Order again, or close it. */
export function isStatusInUse(status: string, values: ValueMap, fields: FieldMap): boolean {
  const words = wordsByField(values, fields).get('Order.status');
  return (PICKLISTS.Order?.status ?? []).some((ours) =>
    [ours, ...(words?.theirs(ours) ?? [])].some((word) => isSameWord(word, status)),
  );
}
