import type { Switch } from '../switch.ts';

export const WHMCS_SWITCHES = {
  'whmcs-warnings': { meaning: 'Client actions succeed with a notice of deprecation.', strict: true },
  'whmcs-decline-as-warning': {
    meaning: 'A declined capture is answered as a success with a warning.',
    group: 'whmcs-decline',
  },
  'whmcs-decline-without-result': {
    meaning: 'A declined capture is answered with a warning and no result.',
    group: 'whmcs-decline',
  },
  'required-client-field': { meaning: 'Clients have a required custom field that Kaitsu does not fill in.' },
  'whmcs-basic-role': { meaning: 'The API role allows only the actions that Kaitsu cannot do without.' },

  'whmcs-9': {
    meaning: 'WHMCS 9. Only drafts can be edited, and applying credit or cancelling makes a credit note.',
    strict: true,
  },
  'whmcs-9-keeps-credit': { meaning: 'WHMCS 9, where cancelling an invoice does not return its credit.' },
  'whmcs-9-hides-credit': { meaning: "WHMCS 9, where an invoice's credit reads 0 and only a note shows it." },
  'whmcs-9-unmarked-notes': { meaning: 'WHMCS 9, where the API does not say which transactions are notes.' },
  'whmcs-9-no-cancel': { meaning: 'WHMCS 9, where the API cannot cancel an invoice.' },

  'tax-inclusive': { meaning: 'Prices in WHMCS include 10% tax.', group: 'tax', strict: true },
  'tax-exclusive': { meaning: 'WHMCS adds 10% tax to its prices.', group: 'tax' },
  'tax-per-line': { meaning: 'Tax is rounded on each line, not once for the invoice.' },
  'yen-fractions': { meaning: 'Tax and part months are kept to a hundredth of a yen.' },

  prorata: { meaning: 'Plans renew on the 1st, and the first month is billed by the day.', group: 'prorata' },
  'prorata-next-month': {
    meaning: 'As prorata, and the first invoice has the next month too.',
    group: 'prorata',
  },
  'prorata-full-price': {
    meaning: 'As prorata, but a price sent with the order is billed in full for the part month.',
    group: 'prorata',
  },
  'dates-month-first': { meaning: 'Invoice lines give their period as MM/DD/YYYY.', group: 'dates' },
  'dates-year-first': { meaning: 'Invoice lines give their period as YYYY/MM/DD.', group: 'dates' },
  'cron-spares-pending': { meaning: "The cron does not charge a Pending order's invoice." },

  'dollars-by-default': { meaning: 'A client is billed in dollars unless it is made in yen.', group: 'usd' },
  'dollars-only': { meaning: 'WHMCS has no yen.', group: 'usd' },
  'own-prices': { meaning: "AddOrder ignores the price sent, and bills the product's own." },
  'promo-dropped': { meaning: 'AddOrder drops even a valid promo code, and says nothing.' },
  'quantity-option': { meaning: 'Config option 12 is a quantity, which AddOrder stores as 1.' },
} satisfies Record<string, Switch>;
