import type { Kind } from './kind.ts';

export const PRICE_KINDS = {
  'change-unsettled': {
    title: 'A change of price could not be settled',
    advice: 'Work out what the days come to, invoice or credit it in WHMCS, and dismiss this.',
  },
} satisfies Record<string, Kind>;
