// Holds the API credential's role against the actions that Kaitsu calls.
import { z } from 'zod';
import { ProviderError, refusedWith } from '../../providers/call.ts';
import { ACTIONS, type ActionUse } from '../../providers/whmcs/actions.ts';
import type { Action, WhmcsApi } from '../../providers/whmcs/api.ts';
import { reasonOf, unchecked, warning, type Check, type Installation, type Remark } from './check.ts';
import { WHMCS_SIGN_IN } from './whmcs.ts';

const USES = Object.entries(ACTIONS) as [Action, ActionUse][];
const NO_SUCH_RECORD = [
  'Client Not Found',
  'Client ID Not Found',
  'Invoice ID Not Found',
  'Invalid client_id',
];

async function trialProblems(api: WhmcsApi, action: Action, use: ActionUse): Promise<Remark[]> {
  try {
    if (use.trial) await api.read(action, use.trial, z.unknown());
    return [];
  } catch (error) {
    if (refusedWith(error, ...NO_SUCH_RECORD)) return [];
    const isUnanswered = error instanceof ProviderError && error.fault.kind === 'passing';
    const remedy = isUnanswered
      ? `See that WHMCS, and any firewall before it, answers ${action}. ${reasonOf(error)}`
      : `Allow ${action} in the API credential's role. ${reasonOf(error)}`;
    return use.isOptional
      ? [warning(`Kaitsu works, but cannot ${use.neededTo}. ${remedy}`)]
      : [`Kaitsu cannot ${use.neededTo}. ${remedy}`];
  }
}

const WRITES = USES.filter(([, { trial }]) => !trial).map(
  ([action, { isOptional }]) => action + (isOptional ? ' (optional)' : ''),
);

export const whmcsActionChecks = ({ whmcs }: Installation): Check[] => [
  {
    name: 'WHMCS reads',
    needs: [WHMCS_SIGN_IN],
    run: async () =>
      (await Promise.all(USES.map(([action, use]) => trialProblems(whmcs.api, action, use)))).flat(),
  },
  {
    name: 'WHMCS writes',
    run: () => [unchecked(`These are unchecked. See that the role allows them: ${WRITES.join(', ')}.`)],
  },
];
