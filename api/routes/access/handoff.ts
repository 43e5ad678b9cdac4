import { WorkflowNotFoundError } from '@temporalio/client';
import type { Request } from 'express';
import { z } from 'zod';
import { accessIds } from '../../../domain/access/ids.ts';
import { maskEmail } from '../../../domain/customer.ts';
import { Refusal } from '../../../domain/faults.ts';
import { givenPassword } from '../../../domain/input/person.ts';
import { rightPassword, wrongPassword } from '../../../workflows/access/messages.ts';
import { loginHandoff } from '../../../workflows/index.ts';
import { SEARCH_ATTRIBUTES } from '../../../workflows/messages.ts';
import { authResult, signIn } from '../../authentication.ts';
import type { ApiDependencies } from '../../context.ts';
import { clearCookies, readCookie } from '../../cookies.ts';
import { route, type Route } from '../../route.ts';
import { FOR_CUSTOMER, withinDeadline } from '../../runs.ts';
import { checkPassword, PASSWORD_SIGN_IN_ERRORS } from './lockout.ts';
import { checkInboxOfCode } from './present-email.ts';
import { failedWith, mention } from './waiting.ts';

/** Starts the handoff of a user who has just entered a code, and returns the value of its cookie. */
export async function openHandoff(
  { store, temporal }: ApiDependencies,
  email: string,
  codeId: string,
): Promise<string> {
  const user = await store.users.findByEmail(email);
  if (!user) throw new Refusal('SERVICE_UNAVAILABLE', { detail: 'The user was removed during the look-up.' });
  const workflowId = accessIds.loginHandoff(codeId);
  await withinDeadline(temporal, () =>
    temporal.workflow.start(loginHandoff, {
      ...FOR_CUSTOMER,
      workflowId,
      workflowIdConflictPolicy: 'USE_EXISTING',
      args: [{ userId: user.id, emailHash: store.pseudonym(email) }],
      typedSearchAttributes: [{ key: SEARCH_ATTRIBUTES.sfAccountId, value: user.sfAccountId }],
      staticSummary: 'Sign in a customer who has just entered a code',
    }),
  );
  return store.loginHandoffs.issue({ email, workflowId });
}

export function handoffRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal } = dependencies;

  async function handoffOf(request: Request) {
    const token = readCookie(request, 'gs_verified');
    const handoff = token && (await store.loginHandoffs.read(token));
    return handoff ? { ...handoff, token, run: temporal.workflow.getHandle(handoff.workflowId) } : undefined;
  }

  async function logIn(request: Request, password: string) {
    const askedAt = Date.now();
    const handoff = await handoffOf(request);
    if (!handoff) throw new Refusal('INVALID_CREDENTIALS');
    const { email, run, token } = handoff;

    const user = await checkPassword(dependencies, request, { email, password, proof: 'inbox' }).catch(
      async (error: unknown) => {
        if (failedWith(error, 'INVALID_CREDENTIALS'))
          await mention(temporal, request, () => run.signal(wrongPassword));
        throw error;
      },
    );
    await checkInboxOfCode(dependencies, request, user);

    // One update id for all, so that a repeat gets the first answer. The ticket then lets only one of them in.
    const useUp = () =>
      run.executeUpdate(rightPassword, { updateId: rightPassword.name, args: [{ ip: request.ip }] });
    const wasOpen = await withinDeadline(temporal, useUp, askedAt).catch((error: unknown) => {
      if (error instanceof WorkflowNotFoundError) return false;
      throw error;
    });
    if (!wasOpen || !(await store.loginHandoffs.take(token))) throw new Refusal('INVALID_CREDENTIALS');
    return user;
  }

  return [
    route({
      method: 'get',
      path: '/api/auth/get-started/check-session',
      summary: 'Whether the cookie from verify-code still lets its holder sign in with only a password',
      access: 'public',
      cookies: ['gs_verified'],
      reply: z.union([
        z.object({ valid: z.literal(true), maskedEmail: z.string() }),
        z.object({ valid: z.literal(false) }),
      ]),
      async handle({ request, response }) {
        const handoff = await handoffOf(request);
        if (handoff) return { valid: true as const, maskedEmail: maskEmail(handoff.email) };
        clearCookies(dependencies, response, 'gs_verified');
        return { valid: false as const };
      },
    }),

    route({
      method: 'post',
      path: '/api/auth/get-started/login',
      summary: 'Sign in with the cookie from verify-code and the password',
      access: 'public',
      cookies: ['gs_verified'],
      body: z.object({ password: givenPassword, rememberDevice: z.boolean().optional() }),
      reply: authResult,
      errors: PASSWORD_SIGN_IN_ERRORS,
      async handle({ body, request, response }) {
        const user = await logIn(request, body.password);
        clearCookies(dependencies, response, 'gs_verified');
        return signIn(dependencies, response, user, body);
      },
    }),
  ];
}
