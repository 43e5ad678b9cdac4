import type { CustomerFacts } from '../facts.ts';
import type { Disagreement } from '../records.ts';
import type { Kind } from './kind.ts';

const lostAccount = ({ account }: CustomerFacts): Disagreement[] =>
  account && 'lost' in account ? [{ records: {}, detail: account.lost }] : [];

export const ACCOUNT_KINDS = {
  'account-lost': {
    title: 'A portal user has lost their Account',
    advice:
      "Restore the Account from the Recycle Bin, or run `kaitsu relink WHO --account ID` with the customer's present Account.",
    check: lostAccount,
  },
} satisfies Record<string, Kind>;
