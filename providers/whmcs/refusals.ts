import { ProviderError } from '../call.ts';

/** How the messages start that say nothing of the request's customer: only staff can mend their cause. */
const SETUP_FAULTS = [
  // Access
  'Authentication Failed',
  'Invalid or missing credentials',
  'Invalid IP',
  'Invalid Permissions',
  'Empty action request',
  'Command Not Found',
  'Expecting parameter',
  // Fields that this installation requires. Kaitsu has checked its own before it sends them
  'You did not provide required custom field value',
  'You did not enter',
  // Gateways, sign-on and mail
  'Invalid Payment Method',
  'Invalid destination',
  'Token could not be provisioned',
  'SSO authentication blocked',
  'Email Template not found',
];

/** The cause, in words that hold no customer's data. Undefined for a refusal of the request itself. */
export const setupFaultIn = (message: string): string | undefined =>
  SETUP_FAULTS.find((start) => message.toLowerCase().startsWith(start.toLowerCase()));

/** WHMCS did nothing, and asking again would not change that. */
export const isDefiniteNo = (error: unknown): boolean =>
  error instanceof ProviderError && ['refused', 'misconfigured'].includes(error.fault.kind);

/** For an action that Kaitsu can do without. Undefined if the API role lacks it, which `kaitsu doctor` reports. */
export const ifAllowed = <T>(call: Promise<T>): Promise<T | undefined> =>
  call.catch((error: unknown) => {
    if (error instanceof ProviderError && error.fault.kind === 'misconfigured') return undefined;
    throw error;
  });
