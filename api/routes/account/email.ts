import type { Request } from 'express';
import { z } from 'zod';
import { emailChangeIds } from '../../../domain/account/email-change.ts';
import { Refusal } from '../../../domain/faults.ts';
import { email, givenPassword, oneTimeCode } from '../../../domain/input/person.ts';
import { grantFor, type User } from '../../../store/users.ts';
import { changeEmail } from '../../../workflows/index.ts';
import { audit } from '../../audit.ts';
import { accessSession } from '../../authentication.ts';
import type { ApiDependencies } from '../../context.ts';
import { invalid } from '../../input.ts';
import { limitByEmail } from '../../limits.ts';
import { route, type Route } from '../../route.ts';
import { runErrors, runInTurn } from '../../runs.ts';
import { CODE_REFUSALS, emailChangeCodesOf } from '../access/codes.ts';
import { checkPassword } from '../access/lockout.ts';
import { accountRun } from './runs.ts';

export function emailRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal } = dependencies;

  /** A new password ends the request. So does the change itself, whose reply a repeat may still be waiting for. */
  async function wantedEmail(user: User): Promise<string> {
    const wanted = await store.wantedEmails.read(user.id);
    if (wanted?.passwordStamp === grantFor(user).passwordStamp || wanted?.newEmail === user.email)
      return wanted.newEmail;
    throw new Refusal('OTP_EXPIRED');
  }

  async function change(request: Request, user: User, newEmail: string, codeId: string): Promise<void> {
    const { id, email, sfAccountId, whmcsClientId, accessGeneration } = user;
    const sessionId = (await accessSession(dependencies, request))?.id;
    const changeId = emailChangeIds.change(whmcsClientId, codeId, accessGeneration);
    const customer = { id, email, sfAccountId, whmcsClientId };
    await runInTurn(temporal, changeEmail, changeId, {
      ...accountRun(user, emailChangeIds.run(whmcsClientId), 'Change an email'),
      args: [{ id: changeId, customer, newEmail, sessionId, accessGeneration }],
    });
  }

  return [
    route({
      method: 'post',
      path: '/api/me/email',
      summary: 'Mail a code to a new address. The reply is the same whether or not the address is taken',
      body: z.object({ newEmail: email, currentPassword: givenPassword }),
      reply: z.object({ sent: z.literal(true) }),
      errors: ['INVALID_CREDENTIALS', 'ACCOUNT_LOCKED', 'STILL_PROCESSING'],
      async handle({ body: { newEmail, currentPassword: password }, user: { email }, request }) {
        const user = await checkPassword(dependencies, request, { email, password, proof: 'session' });
        if (newEmail === email) throw invalid({ newEmail: 'Must differ from the present email' });
        await limitByEmail(dependencies, request, 'change-email', email);
        await emailChangeCodesOf(user.id, dependencies, request, newEmail).send(user.language);
        await store.wantedEmails.keep({ ...grantFor(user), newEmail });
        return { sent: true as const };
      },
    }),

    route({
      method: 'post',
      path: '/api/me/email/verify',
      summary: 'Change the email with the mailed code, and end every other session',
      body: z.object({ code: oneTimeCode }),
      reply: z.object({ email: z.string() }),
      errors: [
        ...Object.values(CODE_REFUSALS),
        'EMAIL_IN_USE',
        'ACCOUNT_CONFLICT',
        ...runErrors('SALESFORCE', 'WHMCS'),
      ],
      async handle({ body, user, request }) {
        const newEmail = await wantedEmail(user);
        const codes = emailChangeCodesOf(user.id, dependencies, request, newEmail);
        const verdict = await codes.check(body.code);
        if (!verdict.verified) {
          await audit(dependencies, request, 'code-failed', user);
          throw new Refusal(CODE_REFUSALS[verdict.error]);
        }
        if (newEmail !== user.email) await change(request, user, newEmail, verdict.codeId);
        // Last, so that any failure above leaves the code usable.
        await codes.useUp();
        return { email: newEmail };
      },
    }),
  ];
}
