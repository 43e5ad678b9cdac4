export interface Address {
  address1: string;
  address2?: string;
  city: string;
  state: string;
  postcode: string;
  country: string;
}

/** Who a person is, as Salesforce and WHMCS both hold it. */
export interface Profile {
  email: string;
  firstName: string;
  lastName: string;
  phone?: string;
  company?: string;
  address?: Address;
}

export const LANGUAGES = ['ja', 'en'] as const;
export type Language = (typeof LANGUAGES)[number];

/** A portal user, with their records in the other systems. */
export interface Customer {
  id: string;
  email: string;
  firstName: string;
  lastName: string;
  whmcsClientId: number;
  sfAccountId: string;
}

/** A Salesforce person account. */
export interface Account {
  id: string;
  customerNumber?: string;
  email?: string;
  firstName?: string;
  lastName: string;
  phone?: string;
  address?: Address;
  /** The offering type that the address can get, such as `Home 1G`. */
  eligibility?: string;
  whmcsClientId?: number;
  /** Only an Account that Kaitsu made has one. */
  portalKey?: string;
}

export type AccountStatus = 'portal_exists' | 'whmcs_unmapped' | 'sf_unmapped' | 'new_customer';

export type Prefill = Partial<Omit<Profile, 'email'>>;

/** What the three systems know of an email address. */
export interface Identity {
  accountStatus: AccountStatus;
  prefill?: Prefill;
}

export interface Applicant extends Profile {
  dateOfBirth?: string;
  gender?: 'male' | 'female' | 'other';
  /** The customer number that the applicant gave. */
  sfNumber?: string;
  marketingConsent?: boolean;
  language?: Language;
}

/** What a signup and a migration both start from. */
export interface Enrolment {
  emailHash: string;
  /** The pending row that holds the password's hash. */
  credentialId: string;
}

export interface SignupRequest extends Enrolment {
  applicant: Applicant & { address: Address };
  /** The key of the eligibility Case, if the applicant wants one. */
  eligibilityKey?: string;
}

export interface MigrationRequest extends Enrolment {
  applicant: Pick<Applicant, 'email' | 'dateOfBirth' | 'gender' | 'language'>;
  /** `WHMCS_CUSTOMER_NUMBER_TRUSTED`, as it was when the customer asked. */
  trustsNumber?: boolean;
}

export type Mapping = Pick<Customer, 'whmcsClientId' | 'sfAccountId'>;

/** Shows enough of an email for its owner to recognise it, and not its length. */
export function maskEmail(email: string): string {
  const at = email.lastIndexOf('@');
  return `${email.slice(0, Math.min(2, at - 1))}****${email.slice(at)}`;
}

export interface NewCase {
  accountId?: string;
  subject: string;
  description: string;
  /** Customers see only the cases whose origin is `Portal Website`. */
  origin: 'Portal Website' | 'Portal Automation';
  /**
   * Only for someone who is not known to own the Account, such as a guest. Such a Case names no Contact.
   * A customer's Case leaves this out, and gets their email and their Contact when it is opened.
   */
  email?: string;
  /** The address that an eligibility Case asks about. Its answer counts for no other. */
  checksAddress?: Address;
  /** Whoever asks has not shown that the Account is theirs. */
  isByGuest?: boolean;
}
