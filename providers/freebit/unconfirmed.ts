// Everything about Freebit's API that is a guess. Each value is a placeholder that awaits Freebit's own
// specification; the client and the simulator share them, so a correction is made here alone.

export const PATHS = {
  detail: '/mvno/getDetail/',
};

/** Result codes beyond the known 100, 210 and 356. They are all taken to mean that nothing was done. */
export const RESULT_CODES = {
  badCredentials: '901',
  expiredKey: '902',
  maintenance: '903',
  invalidRequest: '904',
};

/** How long an `authKey` is reused. */
export const KEY_LIFETIME_MS = 30 * 60 * 1000;

/** The list that holds a line in the account detail's reply, and the line's fields. */
export const DETAIL = {
  list: 'responseDatas',
  iccid: 'iccid',
  eid: 'eid',
  planCode: 'planCode',
};

export const STATES = { pending: 'waiting', active: 'active', cancelled: 'obsolete' };

/** The field in which the reply to a new eSIM may carry its phone number. */
export const NEW_ACCOUNT_FIELD = 'account';
