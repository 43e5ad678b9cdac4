import type { Address, Customer } from '../customer.ts';

export interface AddressChange {
  requestId: string;
  customer: Pick<Customer, 'sfAccountId' | 'whmcsClientId'>;
  address: Address;
  /** `SF_SYNC_PROFILE`, as it was when the customer asked. */
  syncsAccount?: boolean;
}

const REQUIRED_PARTS = ['address1', 'city', 'state', 'postcode', 'country'] as const;

/** A client that staff made or imported in WHMCS can lack any part. */
export const isComplete = (address: Address): boolean => REQUIRED_PARTS.every((part) => address[part].trim());

export const isSameAddress = (a: Address, b: Address): boolean =>
  a.address2 === b.address2 && REQUIRED_PARTS.every((part) => a[part] === b[part]);
