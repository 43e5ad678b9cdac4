import type { Request, Response } from 'express';
import { z } from 'zod';
import { Refusal } from '../domain/faults.ts';
import type { Session, Tokens } from '../store/access/sessions.ts';
import { grantFor, type User } from '../store/users.ts';
import type { ApiDependencies } from './context.ts';
import { readCookie, setCookie } from './cookies.ts';

export const userReply = z
  .object({
    id: z.string(),
    email: z.string(),
    firstName: z.string(),
    lastName: z.string(),
  })
  .meta({ id: 'User' });

export const authResult = z
  .object({
    user: userReply,
    session: z.object({ accessToken: z.string(), expiresAt: z.iso.datetime() }),
  })
  .meta({ id: 'AuthResult' });

export type AuthResult = z.output<typeof authResult>;

/** A browser sends cookies unasked, so a write that a cookie authenticates must also show a token. */
function checkCsrf({ store }: ApiDependencies, request: Request): void {
  if (['GET', 'HEAD'].includes(request.method)) return;
  if (!store.csrfTokens.fits(request.get('x-csrf-token') ?? '', readCookie(request, 'csrf_id')))
    throw new Refusal('CSRF_FAILED');
}

/** The session of the access token. A Bearer header wins over the cookie, even if it is wrong. */
export async function accessSession(
  dependencies: ApiDependencies,
  request: Request,
): Promise<Session | undefined> {
  const bearer = /^Bearer\b *(.*)$/i.exec(request.get('Authorization') ?? '')?.[1];
  const token = bearer ?? readCookie(request, 'access_token');
  const session = token ? await dependencies.store.sessions.findByAccessToken(token) : undefined;
  if (session && !bearer) checkCsrf(dependencies, request);
  return session;
}

/** The session of the refresh cookie. */
export async function refreshSession(
  dependencies: ApiDependencies,
  request: Request,
): Promise<(Session & { refreshToken: string }) | undefined> {
  const refreshToken = readCookie(request, 'refresh_token');
  if (!refreshToken) return undefined;
  checkCsrf(dependencies, request);
  const session = await dependencies.store.sessions.findByRefreshToken(refreshToken);
  return session && { ...session, refreshToken };
}

export async function authenticate(dependencies: ApiDependencies, request: Request): Promise<User> {
  const user = await dependencies.store.users.findByGrant(await accessSession(dependencies, request));
  if (!user) throw new Refusal('UNAUTHENTICATED');
  return user;
}

/** Sets a session's cookies. The refresh token travels only there, out of any script's reach. */
export function handOver(
  dependencies: ApiDependencies,
  response: Response,
  user: User,
  { refreshToken, ...session }: Tokens,
): AuthResult {
  setCookie(dependencies, response, 'access_token', session.accessToken);
  setCookie(dependencies, response, 'refresh_token', refreshToken);
  return { user, session };
}

/** Opens a session for a user who has proved who they are. */
export async function signIn(
  dependencies: ApiDependencies,
  response: Response,
  user: User,
  { rememberDevice }: { rememberDevice?: boolean } = {},
): Promise<AuthResult> {
  const { sessions, devices, users } = dependencies.store;
  await users.noteSignIn(user.id);
  if (rememberDevice)
    setCookie(dependencies, response, 'remembered_device', await devices.issue(grantFor(user)));
  return handOver(dependencies, response, user, await sessions.open(user));
}
