import { condition, continueAsNew, setHandler, workflowInfo } from '@temporalio/workflow';
import type { Identity, Prefill } from '../../domain/customer.ts';
import {
  CODE_LIFETIME,
  emptyTally,
  judgeGuess,
  tallyEndsAt,
  type CodeVerdict,
} from '../../domain/verification.ts';
import { checkCode, codeUsed, sendCode } from './messages.ts';
import { currentRun, inRun } from '../runtime/manner.ts';
import { ATTENDED, historyIsLong, supervise, untilIdle } from '../runtime/supervise.ts';
import { optional, promptly, together } from '../saga.ts';
import { mail, portal, salesforce, whmcs } from './steps.ts';

/** Proves that a person can read an email's inbox. It lives while a code is valid or a wrong try still counts. */
export function verification(email: string, tally = emptyTally()): Promise<void> {
  return supervise(ATTENDED, async () => {
    function onSendCode(codeId: string): void {
      tally.codes[codeId] = Date.now() + CODE_LIFETIME;
      optional(() => mail.sendCode(email, workflowInfo().workflowId, codeId));
    }

    async function onCheckCode({ matches }: { matches?: string[] }): Promise<CodeVerdict> {
      return judgeGuess(tally, matches, Date.now()) ?? { verified: true, identity: await identify(email) };
    }

    // The API uses a code up only as it replies, so a reply that was lost leaves the code usable.
    function onCodeUsed(): void {
      Object.assign(tally, { codes: {}, streak: 0 });
    }

    setHandler(sendCode, inRun(onSendCode), { description: 'Used by the API to mail a new code.' });
    setHandler(checkCode, inRun(onCheckCode), { description: 'Used by the API to count a guess.' });
    setHandler(codeUsed, onCodeUsed, { description: 'Used by the API once a code has opened a session.' });
    currentRun().show({ stage: 'running', details: 'Waiting for the customer to enter a code.' });

    for (;;) {
      await untilIdle();
      const endsAt = tallyEndsAt(tally);
      if (endsAt <= Date.now()) return;
      if (historyIsLong()) await continueAsNew<typeof verification>(email, tally);
      await condition(() => tallyEndsAt(tally) !== endsAt, endsAt - Date.now(), {
        summary: 'Wait for a code',
      });
    }
  });
}

const prefillFrom = ({ firstName, lastName, phone, company, address }: Prefill): Prefill => ({
  firstName,
  lastName,
  phone,
  company,
  address,
});

async function identify(email: string): Promise<Identity> {
  const [hasUser, client, [account]] = await promptly(() =>
    together(portal.hasUser(email), whmcs.findClient(email), salesforce.findAccounts(email)),
  );
  if (hasUser) return { accountStatus: 'portal_exists' };
  if (client) return { accountStatus: 'whmcs_unmapped', prefill: prefillFrom(client) };
  if (account) return { accountStatus: 'sf_unmapped', prefill: prefillFrom(account) };
  return { accountStatus: 'new_customer' };
}
