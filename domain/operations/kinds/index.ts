import { ACCOUNT_KINDS } from './accounts.ts';
import { CHARGE_KINDS } from './charges.ts';
import { CLIENT_KINDS } from './clients.ts';
import type { Kind } from './kind.ts';
import { LINE_KINDS } from './lines.ts';
import { LOGIN_KINDS } from './logins.ts';
import { ORDER_KINDS } from './orders.ts';
import { PRICE_KINDS } from './prices.ts';

const KINDS = {
  ...LINE_KINDS,
  ...ORDER_KINDS,
  ...CHARGE_KINDS,
  ...PRICE_KINDS,
  ...CLIENT_KINDS,
  ...ACCOUNT_KINDS,
  ...LOGIN_KINDS,
};

export type FindingKind = keyof typeof KINDS;

/** Every kind of finding. docs/findings.md has a row for each. */
export const FINDING_KINDS: Record<FindingKind, Kind> = KINDS;
