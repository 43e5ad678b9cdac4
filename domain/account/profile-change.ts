import type { Customer, Language, Mapping, Profile } from '../customer.ts';

/** What is left out stays as it is. An empty `company` clears it. */
export interface ProfileChanges extends Partial<
  Pick<Profile, 'firstName' | 'lastName' | 'phone' | 'company'>
> {
  language?: Language;
  marketingConsent?: boolean;
}

export interface ProfileChange {
  requestId: string;
  customer: Pick<Customer, 'id' | 'sfAccountId' | 'whmcsClientId'>;
  changes: ProfileChanges;
  /** `SF_SYNC_PROFILE`, as it was when the customer asked. */
  syncsAccount: boolean;
}

/** What both a WHMCS client and an Account hold of a person. */
export type AccountDetails = Partial<Pick<Profile, 'firstName' | 'lastName' | 'phone' | 'address'>>;

export interface AccountSync extends Mapping {
  fields: (keyof AccountDetails)[];
}

const givenOf = <Field extends keyof ProfileChanges>(changes: ProfileChanges, fields: Field[]): Field[] =>
  fields.filter((field) => changes[field] !== undefined);

export const clientFieldsIn = (changes: ProfileChanges) =>
  givenOf(changes, ['firstName', 'lastName', 'phone', 'company']);

export const accountFieldsIn = (changes: ProfileChanges) =>
  givenOf(changes, ['firstName', 'lastName', 'phone']);

export const pick = <T, Field extends keyof T>(from: T, fields: Field[]): Pick<T, Field> =>
  Object.fromEntries(fields.map((field) => [field, from[field]])) as Pick<T, Field>;
