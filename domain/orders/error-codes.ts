import { OUTAGE, permanent } from '../error-entry.ts';

const ORDER_NEEDS_STAFF = permanent(409, 'We could not process this order. Our staff are looking into it.');

export const ORDER_ERRORS = {
  // Placing an order
  PAYMENT_METHOD_MISSING: permanent(409, 'Please add a payment method first.'),
  CLIENT_CLOSED: permanent(409, 'Your account is closed. Please contact support to reopen it.'),
  NOT_ELIGIBLE: permanent(409, 'This plan is not available to you.'),
  INTERNET_ALREADY_ORDERED: permanent(409, 'You have an Internet service or an open Internet order.'),
  UNKNOWN_SKU: permanent(422, 'One of these products cannot be ordered.'),
  INVALID_CART: permanent(422, 'These products cannot be ordered together.'),
  INVALID_PROMO_CODE: permanent(422, 'This promo code cannot be used for this order.'),
  CLIENT_NOT_IN_YEN: permanent(409, 'Your account cannot be billed in yen. Please contact support.'),
  ORDER_NOT_WITHDRAWABLE: permanent(409, 'This order can no longer be withdrawn. Please contact support.'),

  // Fulfilling an order
  ORDER_NOT_FOUND: permanent(404, 'We could not find that order.'),
  PAYMENT_METHOD_OVERDUE: permanent(
    409,
    'No payment method was added within 30 days. Please add one and order again.',
  ),
  ORDER_INVALID: ORDER_NEEDS_STAFF,
  ORDER_CHANGED: ORDER_NEEDS_STAFF,
  CUSTOMER_NOT_MAPPED: ORDER_NEEDS_STAFF,
  WHMCS_ORDER_INCOMPLETE: ORDER_NEEDS_STAFF,
  WHMCS_PRICE_DIFFERS: ORDER_NEEDS_STAFF,
  SIM_NOT_ASSIGNED: ORDER_NEEDS_STAFF,
  CARRIER_OVERDUE: OUTAGE,
  DRIFT_FOUND: ORDER_NEEDS_STAFF,
};
