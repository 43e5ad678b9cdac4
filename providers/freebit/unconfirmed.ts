// Everything about Freebit's API that is a guess. Each value is a placeholder that awaits Freebit's own
// specification; the client and the simulator share them, so a correction is made here alone.

export const PATHS = {
  detail: '/mvno/getDetail/',
  quotaHistory: '/mvno/getQuotaHistory/',
  changePlan: '/mvno/changePlan/',
};

/** Result codes beyond the known 100, 210 and 356. They are all taken to mean that nothing was done. */
export const RESULT_CODES = {
  badCredentials: '901',
  expiredKey: '902',
  maintenance: '903',
  invalidRequest: '904',
  changeRunning: '905',
};

/** How long an `authKey` is reused. */
export const KEY_LIFETIME_MS = 30 * 60 * 1000;

/** The list that holds a line in the account detail's reply, and the line's fields. */
export const DETAIL = {
  list: 'responseDatas',
  iccid: 'iccid',
  eid: 'eid',
  planCode: 'planCode',
  simKind: 'simKind',
};

export const STATES = { pending: 'waiting', active: 'active', cancelled: 'obsolete' };

/** The object in the usage reply, and its fields, all taken to be in MB. */
export const USAGE = { object: 'traffic', today: 'today', thisMonth: 'thisMonth', remaining: 'remaining' };

/** The list in the quota history's reply, and an entry's fields beside `quotaCode`: MB, and `YYYYMMDD`. */
export const QUOTA_HISTORY = { list: 'quotaHistory', quota: 'quota', date: 'date' };

/** The field in which the reply to a new eSIM may carry its phone number. */
export const NEW_ACCOUNT_FIELD = 'account';

/** The roaming flag within `talkOption`. */
export const ROAMING_FLAG = 'worldWing';

/** Where a registration of voice options takes the subscriber, in the form that `mnp` has. */
export const IDENTITY_FIELD = 'identificationData';

/** The fields that name a physical SIM's line and plan, for a new number and for a port-in. */
export const CARD = {
  account: 'account',
  productNumber: 'productNumber',
  planCode: 'planCode',
  simKind: 'simKind',
};

/** The flag by which a port-in replaces a cancelled one. */
export const OVERWRITE_FLAG = 'overwrite';

/** A number that no line has, whose account detail is taken to be a cheap 210. */
export const UNASSIGNED_NUMBER = '09000000000';
