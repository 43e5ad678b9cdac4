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
