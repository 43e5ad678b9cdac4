import { randomUUID } from 'node:crypto';
import type { Request } from 'express';
import type { Identity, Language } from '../../../domain/customer.ts';
import { accessIds } from '../../../domain/access/ids.ts';
import { emailChangeIds } from '../../../domain/account/email-change.ts';
import { workflowIds } from '../../../domain/ids.ts';
import type { CodeVerdict } from '../../../domain/access/verification.ts';
import { checkCode, codeUsed, sendCode } from '../../../workflows/access/messages.ts';
import { emailChangeCodes, signInCodes, verification } from '../../../workflows/index.ts';
import type { ApiDependencies } from '../../context.ts';
import { limitByEmail } from '../../limits.ts';
import { FOR_CUSTOMER, startOrJoin, withinDeadline } from '../../runs.ts';
import { failedWith, mention } from './waiting.ts';

export const CODE_REFUSALS = {
  otp_invalid: 'OTP_INVALID',
  otp_expired: 'OTP_EXPIRED',
  otp_max_attempts: 'OTP_MAX_ATTEMPTS',
} as const;

interface Purpose {
  workflow: (email: string) => Promise<void>;
  idOf: (emailHash: string) => string;
  staticSummary: string;
  limits: { send: 'send-code' | 'sign-in-code'; check: 'verify-code' | 'verify-otp' };
}

/**
 * The API's side of a run that mails codes and counts guesses. The guess itself is compared here and never
 * reaches the run. With a `codeId`, only that one code is meant; without, any of the email's.
 */
function mailedCodes<Found>(
  purpose: Purpose,
  dependencies: ApiDependencies,
  request: Request,
  email: string,
) {
  const { store, temporal } = dependencies;
  const { workflow, staticSummary, limits } = purpose;
  const workflowId = purpose.idOf(store.pseudonym(email));
  const run = { ...FOR_CUSTOMER, workflowId, args: [email] as [string], staticSummary };

  return {
    /** Returns the new code's id. */
    async send(language?: Language): Promise<string> {
      await limitByEmail(dependencies, request, limits.send, email);
      const codeId = randomUUID();
      await withinDeadline(temporal, () =>
        temporal.workflow.signalWithStart(workflow, {
          ...run,
          signal: sendCode,
          signalArgs: [codeId, language],
        }),
      );
      return codeId;
    },

    /** A guess that is repeated after `STILL_PROCESSING` joins the first, and is neither charged nor counted again. */
    async check(guess: string, codeId?: string): Promise<CodeVerdict<Found>> {
      const unanswered = store.unansweredGuess(codeId ?? workflowId, guess);
      const earlierId = await unanswered.updateId();
      if (!earlierId) await limitByEmail(dependencies, request, limits.check, email);
      const updateId = earlierId ?? randomUUID();
      const matches = await store.codes.match(codeId ?? workflowId, guess);
      try {
        const verdict = await withinDeadline(temporal, () =>
          temporal.workflow.executeUpdateWithStart(checkCode, {
            updateId,
            args: [{ matches }],
            startWorkflowOperation: startOrJoin(workflow, run),
          }),
        );
        if (earlierId) await unanswered.forget();
        return verdict as CodeVerdict<Found>;
      } catch (error) {
        await (failedWith(error, 'STILL_PROCESSING') ? unanswered.remember(updateId) : unanswered.forget());
        throw error;
      }
    },

    /** True for only one of the requests that had the right code. */
    async useUp(codeId?: string): Promise<boolean> {
      if (!(await store.codes.consume(codeId ?? workflowId))) return false;
      await mention(temporal, request, () =>
        temporal.workflow.getHandle(workflowId).signal(codeUsed, { codeId }),
      );
      return true;
    },
  };
}

const VERIFICATION: Purpose = {
  workflow: verification,
  idOf: workflowIds.verification,
  staticSummary: 'Verify an email address by a mailed code',
  limits: { send: 'send-code', check: 'verify-code' },
};

const SIGN_IN: Purpose = {
  workflow: signInCodes,
  idOf: accessIds.signInCodes,
  staticSummary: 'Confirm sign-ins by a mailed code',
  limits: { send: 'sign-in-code', check: 'verify-otp' },
};

/** A user's codes for one address, so that none proves another address, or serves another user. */
const emailChange = (userId: string): Purpose => ({
  workflow: emailChangeCodes,
  idOf: (emailHash) => emailChangeIds.codes(userId, emailHash),
  staticSummary: 'Confirm a new email address by a mailed code',
  limits: VERIFICATION.limits,
});

type Caller = [dependencies: ApiDependencies, request: Request, email: string];

export const verificationCodesOf = (...caller: Caller) => mailedCodes<Identity>(VERIFICATION, ...caller);
export const signInCodesOf = (...caller: Caller) => mailedCodes<undefined>(SIGN_IN, ...caller);
export const emailChangeCodesOf = (userId: string, ...caller: Caller) =>
  mailedCodes<undefined>(emailChange(userId), ...caller);
