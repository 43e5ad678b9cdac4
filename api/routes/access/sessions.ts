import { z } from 'zod';
import { Refusal } from '../../../domain/faults.ts';
import { newToken } from '../../../store/hashes.ts';
import { accessSession, authResult, handOver, refreshSession } from '../../authentication.ts';
import type { ApiDependencies } from '../../context.ts';
import { clearCookies, readCookie, setCookie } from '../../cookies.ts';
import { limitByEmail } from '../../limits.ts';
import { route, type Route } from '../../route.ts';
import { audit } from '../../audit.ts';

export function sessionRoutes(dependencies: ApiDependencies): Route[] {
  const { store } = dependencies;
  return [
    route({
      method: 'get',
      path: '/api/auth/csrf',
      summary: 'The token that a write needs in x-csrf-token, when a cookie authenticates it',
      access: 'public',
      isSelfContained: true,
      reply: z.object({ token: z.string() }),
      handle({ request, response }) {
        const browserId = /^[\w-]{43}$/.exec(readCookie(request, 'csrf_id') ?? '')?.[0] ?? newToken();
        setCookie(dependencies, response, 'csrf_id', browserId);
        return Promise.resolve({ token: store.csrfTokens.issue(browserId) });
      },
    }),

    route({
      method: 'post',
      path: '/api/auth/refresh',
      summary: 'Trade the refresh cookie for new tokens',
      access: 'public',
      cookies: ['refresh_token'],
      reply: authResult,
      errors: ['UNAUTHENTICATED', 'CSRF_FAILED', 'RATE_LIMITED'],
      async handle({ request, response }) {
        const session = await refreshSession(dependencies, request);
        const user = await store.users.findByGrant(session);
        if (!session || !user) throw new Refusal('UNAUTHENTICATED');
        await limitByEmail(dependencies, request, 'refresh', user.email);

        const tokens = await store.sessions.rotate(session, session.refreshToken);
        if (tokens) return handOver(dependencies, response, user, tokens);
        await audit(dependencies, request, 'refresh-token-reused', user);
        throw new Refusal('UNAUTHENTICATED');
      },
    }),

    route({
      method: 'post',
      path: '/api/auth/logout',
      summary: 'End the session of the access token, or of the refresh cookie if that token has expired',
      access: 'public',
      cookies: ['access_token', 'refresh_token'],
      status: 204,
      errors: ['UNAUTHENTICATED', 'CSRF_FAILED'],
      async handle({ request, response }) {
        const session =
          (await accessSession(dependencies, request)) ?? (await refreshSession(dependencies, request));
        if (!session) throw new Refusal('UNAUTHENTICATED');
        await store.sessions.end(session);
        clearCookies(dependencies, response, 'access_token', 'refresh_token');
        await audit(dependencies, request, 'sign-out', { id: session.userId });
      },
    }),
  ];
}
