// What an org says of an object. It lists only the fields that the integration user may see.
import { z } from 'zod';

const picklistEntry = z.object({
  value: z.string(),
  label: z.string().nullish(),
  active: z.boolean(),
  /** For a dependent picklist: a bit set over the controlling field's entries, in base64. */
  validFor: z.string().nullish(),
});
export type PicklistEntry = z.output<typeof picklistEntry>;

const field = z.object({
  name: z.string(),
  unique: z.boolean().default(false),
  createable: z.boolean().default(true),
  updateable: z.boolean().default(true),
  nillable: z.boolean().default(true),
  defaultedOnCreate: z.boolean().default(false),
  restrictedPicklist: z.boolean().default(false),
  picklistValues: z.array(picklistEntry).default([]),
});
export type FieldDescription = z.output<typeof field>;

const recordType = z.object({
  recordTypeId: z.string(),
  /** Whether the integration user may use it. */
  available: z.boolean(),
  defaultRecordTypeMapping: z.boolean(),
  /** The stand-in of an object that has no record types. */
  master: z.boolean(),
});

export const describeReply = z.object({
  fields: z.array(field),
  recordTypeInfos: z.array(recordType).default([]),
});

export interface Description extends z.output<typeof describeReply> {
  /** Finds a field by the code's name for it. */
  field: (key: string) => FieldDescription | undefined;
}
