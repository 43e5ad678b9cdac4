// The faults that scenarios use, each for one call unless `more` says otherwise.
const at = (provider) => (operation, fault, more) => ({ provider, operation, fault, times: 1, ...more });

export const salesforce = at('salesforce');
export const whmcs = at('whmcs');
export const freebit = at('freebit');
export const mail = (fault, more) => at('mail')(undefined, fault, more);

export const UNTIL_CLEARED = { times: undefined };
/** Long enough to act while the call is on its way, and short of its time-out. */
export const SLOWLY = { delayMs: 3000 };

export const NEW_ESIM = '/mvno/esim/addAcnt/';
export const READ_LINE = '/mvno/getDetail/';
/** Freebit answers that it has no such line. */
export const LINE_NOT_SHOWN = freebit(READ_LINE, 'refuse', { code: '210', ...UNTIL_CLEARED });
/** Freebit answers that it has taken a request, and drops it. */
export const dropped = (operation) => freebit(operation, 'refuse', { code: 100 });
