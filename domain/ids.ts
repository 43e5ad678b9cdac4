const SUFFIX_ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ012345';

/** The 18-character form of a Salesforce id, or undefined if it is malformed or its suffix is wrong. */
export function longSalesforceId(id: string): string | undefined {
  if (!/^[0-9A-Za-z]{15}([0-9A-Z]{3})?$/.test(id)) return undefined;
  let long = id.slice(0, 15);
  for (const start of [0, 5, 10]) {
    let capitals = 0;
    for (let offset = 0; offset < 5; offset++) {
      if (/[A-Z]/.test(id.charAt(start + offset))) capitals += 2 ** offset;
    }
    long += SUFFIX_ALPHABET.charAt(capitals);
  }
  return long.startsWith(id) ? long : undefined;
}

/** An 18-character id that was put in lower case. Its suffix says which letters were capitals. */
export function withCapitals(lowerCaseId: string): string {
  const suffix = lowerCaseId.slice(15).toUpperCase();
  const isCapital = (place: number): boolean =>
    (SUFFIX_ALPHABET.indexOf(suffix.charAt(Math.floor(place / 5))) & (2 ** (place % 5))) > 0;
  const start = lowerCaseId.slice(0, 15);
  return (
    start.replace(/[a-z]/g, (letter, place: number) => (isCapital(place) ? letter.toUpperCase() : letter)) +
    suffix
  );
}

/** One try at a business process. An undo ends it, and the next try has the next generation. */
export interface Attempt {
  process: string;
  generation: number;
}

export const attemptKey = ({ process, generation }: Attempt): string => `${process}-g${generation}`;

export const billingOrderKey = (attempt: Attempt): string => `${attemptKey(attempt)}.whmcs-order`;
export const topUpInvoiceKey = (attempt: Attempt): string => `${attemptKey(attempt)}.invoice`;

export const processOf = (keyOfAttempt: string): string => keyOfAttempt.replace(/-g\d+$/, '');

/** Names in the ledger. They hold record ids or a keyed hash of an email, never personal data. */
export const processIds = {
  signup: (emailHash: string): string => `signup-${emailHash}`,
  order: (sfOrderId: string): string => `order-${sfOrderId}`,
};

export const orderIdOf = ({ process }: Attempt): string => process.slice(processIds.order('').length);

/** Workflow ids are the locks: Temporal keeps at most one open run for each. */
export const workflowIds = {
  verification: (emailHash: string): string => `verification-${emailHash}`,
  // An undone signup may still be finishing its optional steps, which must not hold up the next one.
  signup: attemptKey,
  order: processIds.order,
  placeOrder: (requestId: string): string => `place-order-${requestId}`,
  placeInternetOrder: (sfAccountId: string): string => `place-internet-order-${sfAccountId}`,
};

/** An order's key as it travels in the `domain` of each WHMCS service. It has the shape of a host name. */
export const orderDomain = (attempt: Attempt): string => `${attemptKey(attempt)}.invalid`.toLowerCase();

/** The id of the Order that made a service, in lower case, while its domain still says. */
export const orderKeyOf = ({ domain }: { domain: string }): string | undefined =>
  /^order-(\w+)-g\d+\.invalid$/.exec(domain)?.[1];

/** WHMCS names a service's domain on its invoice lines. The hook file has the same pattern. */
export const withoutKeys = (description: string): string =>
  description.replace(/(?: - )?\b(?:order|line)-[\w-]+\.invalid\b/g, '').replace(' ()', '');
