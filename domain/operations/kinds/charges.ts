import type { Kind } from './kind.ts';

export const CHARGE_KINDS = {
  'tax-added-on-top': {
    title: 'WHMCS adds tax to the prices that customers are shown',
    advice:
      "If the price book leaves tax out, set PRICE_BOOK_TAX_RATE. If it includes tax, make WHMCS's taxation type Inclusive. Orders go on meanwhile, and cost more than was shown.",
  },
  'top-up-mispriced': {
    title: 'WHMCS invoices top-ups at more than their price',
    advice:
      "Run `kaitsu doctor`, and see that WHMCS's tax rate is PRICE_BOOK_TAX_RATE. Until then top-ups fail, and are not charged.",
  },
  'promo-not-applied': {
    title: 'An order was billed without its promo code',
    advice:
      'Give the discount by hand if the code was valid, and dismiss this. Allow GetPromotions in the API role, so that codes are checked at checkout.',
  },
  'option-not-stored': {
    title: 'A service lacks a config option that was ordered',
    advice: "Add the option's group to the WHMCS product, set the option on the service, and dismiss this.",
  },
  'charge-hold-left-on': {
    title: "A client's automatic charges were left switched off",
    advice:
      "Approve the Order again, so that a new run finishes it. Or settle its WHMCS order and invoice by hand, and then clear Disable Automatic CC Processing on the client's profile.",
  },
  'client-not-in-yen': {
    title: 'A customer cannot buy, since the client is not billed in yen',
    advice:
      'If the client has no invoices, change its currency to JPY. Otherwise make a new client in yen, and move the login to it.',
  },
} satisfies Record<string, Kind>;
