import type { Profile } from '../profile.ts';
import type { Table } from '../store.ts';
import type { Value } from './field-types.ts';
import type { SObject } from './schema.ts';

export interface Writer {
  /** From `Sforce-Call-Options`. */
  clientName?: string;
  /** Staff may set auto-numbers, as a data import does, and the profile's limits do not bind them. */
  isStaff?: boolean;
  /** From `Sforce-Duplicate-Rule-Header`. */
  allowsDuplicates?: boolean;
}

/** What a rule may read of the org. */
export interface Records {
  profile: Profile;
  table(object: string): Table<SObject>;
  find(object: string, id: Value | undefined): SObject | undefined;
  live(object: string): SObject[];
}
