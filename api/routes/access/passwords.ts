import { randomUUID } from 'node:crypto';
import type { Request } from 'express';
import { z } from 'zod';
import { accessIds } from '../../../domain/access/ids.ts';
import { Refusal } from '../../../domain/faults.ts';
import { email, givenPassword, newPassword, token } from '../../../domain/input/person.ts';
import { grantFor, type User } from '../../../store/users.ts';
import { passwordNotice, passwordReset } from '../../../workflows/index.ts';
import { SEARCH_ATTRIBUTES } from '../../../workflows/messages.ts';
import { accessSession } from '../../authentication.ts';
import type { ApiDependencies } from '../../context.ts';
import { idempotently } from '../../idempotency.ts';
import { limitByEmail } from '../../limits.ts';
import { route, type Route } from '../../route.ts';
import { FOR_CUSTOMER, withinDeadline } from '../../runs.ts';
import { audit } from '../../audit.ts';
import { checkPassword, unlock } from './lockout.ts';
import { checkInboxOfLink } from './present-email.ts';
import { failedWith, mention } from './waiting.ts';

const changeBody = z.object({ currentPassword: givenPassword, password: newPassword });
const changed = z.object({ changed: z.literal(true) });

export function passwordRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal, settings } = dependencies;

  async function announce(request: Request, action: 'password-reset' | 'password-changed', user: User) {
    await audit(dependencies, request, action, user);
    await mention(temporal, request, () =>
      temporal.workflow.start(passwordNotice, {
        ...FOR_CUSTOMER,
        workflowId: accessIds.passwordNotice(randomUUID()),
        args: [user.email],
        typedSearchAttributes: [{ key: SEARCH_ATTRIBUTES.sfAccountId, value: user.sfAccountId }],
        staticSummary: 'Tell a customer that their password was changed',
      }),
    );
    return { changed: true as const };
  }

  async function change(request: Request, email: string, body: z.output<typeof changeBody>) {
    const session = await accessSession(dependencies, request);
    const user = await checkPassword(dependencies, request, {
      email,
      password: body.currentPassword,
      proof: 'session',
    });
    const passwordHash = await store.passwords.hash(body.password);
    if (!(await store.users.replacePassword(user, passwordHash))) throw new Refusal('INVALID_CREDENTIALS');
    if (session) await store.sessions.regrant(session, grantFor({ ...user, passwordHash }));
    return announce(request, 'password-changed', user);
  }

  return [
    route({
      method: 'post',
      path: '/api/auth/request-password-reset',
      summary: 'Mail a reset link, if the address has an account',
      access: 'public',
      body: z.object({ email }),
      reply: z.object({ sent: z.literal(true) }),
      errors: ['RATE_LIMITED', 'STILL_PROCESSING'],
      async handle({ body, request }) {
        await limitByEmail(dependencies, request, 'password-reset', body.email);
        // The run looks for the user, so that this reply is the same work for every address.
        const reset = {
          email: body.email,
          emailHash: store.pseudonym(body.email),
          pageUrl: settings.access.passwordResetUrl,
          ip: request.ip,
        };
        await withinDeadline(temporal, () =>
          temporal.workflow.start(passwordReset, {
            ...FOR_CUSTOMER,
            workflowId: accessIds.passwordReset(randomUUID()),
            args: [reset],
            staticSummary: 'Mail a password reset link',
          }),
        );
        return { sent: true as const };
      },
    }),

    route({
      method: 'post',
      path: '/api/auth/reset-password',
      summary: 'Set a new password with the token of a reset link, and end every session',
      access: 'public',
      body: z.object({ token, password: newPassword }),
      reply: changed,
      errors: ['RESET_LINK_EXPIRED'],
      async handle({ body, request }) {
        // A token is tied to the password that it replaces, which is what makes it work once.
        const user = await store.users.findByGrant(await store.resetTokens.read(body.token));
        if (!user) throw new Refusal('RESET_LINK_EXPIRED');
        await checkInboxOfLink(dependencies, request, user);
        if (!(await store.users.replacePassword(user, await store.passwords.hash(body.password))))
          throw new Refusal('RESET_LINK_EXPIRED');
        await unlock(dependencies, user.email);
        return announce(request, 'password-reset', user);
      },
    }),

    route({
      method: 'post',
      path: '/api/auth/change-password',
      summary: 'Set a new password, and end every other session',
      body: changeBody,
      reply: changed,
      errors: ['INVALID_CREDENTIALS', 'ACCOUNT_LOCKED', 'RATE_LIMITED', 'IDEMPOTENCY_KEY_REUSED'],
      async handle({ body, user, request }) {
        if (!request.get('Idempotency-Key')) return change(request, user.email, body);
        // No quick hash of a password may be stored, so a repeat is known by the password that it asks for.
        let own: Promise<z.output<typeof changed>> | undefined;
        const reply = await idempotently(
          store,
          { request, user, body: {} },
          () => (own = change(request, user.email, body)),
        );
        if (own) return reply;
        await checkPassword(dependencies, request, {
          email: user.email,
          password: body.password,
          proof: 'session',
        }).catch((error: unknown) => {
          throw failedWith(error, 'INVALID_CREDENTIALS') ? new Refusal('IDEMPOTENCY_KEY_REUSED') : error;
        });
        return reply;
      },
    }),
  ];
}
