// Everything that can happen in a year. An action has:
//   by      'customer' (signed in), 'visitor' (needs no session), 'staff' (in office hours), 'provider' or 'nobody'
//   weight  how likely it is to be a customer's next turn. Without one, it only follows another action
//   when    whether it fits the customer now, or
//   on      which of the customer's records it fits, of which `play` gets one
//   play    does it, and notes in the record what the customer now has and what is broken
import { FINDING_WORK } from '../staff/findings.js';
import { RUN_WORK } from '../staff/stuck-runs.js';
import { ACCOUNT } from './account.js';
import { JOINING } from './joining.js';
import { LINES } from './lines.js';
import { ORDERS } from './orders.js';
import { PROVIDERS } from './providers.js';
import { STAFF } from './staff.js';

export const ACTIONS = {
  ...JOINING,
  ...ORDERS,
  ...LINES,
  ...ACCOUNT,
  ...STAFF,
  ...PROVIDERS,
  ...FINDING_WORK,
  ...RUN_WORK,
};

/** With those that happen within another. */
export const ACTION_NAMES = [...Object.keys(ACTIONS), 'lose-hook', 'fail-once', 'fail-for-hours'];
