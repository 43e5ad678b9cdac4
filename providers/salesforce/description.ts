// What an org says of an object's fields. It lists only those that the integration user may see.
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
  createable: z.boolean().default(true),
  restrictedPicklist: z.boolean().default(false),
  picklistValues: z.array(picklistEntry).default([]),
});
export type FieldDescription = z.output<typeof field>;

export const describeReply = z.object({ fields: z.array(field) });

/** Finds a field by the code's name for it. */
export type Description = (field: string) => FieldDescription | undefined;
