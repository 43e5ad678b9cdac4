import type { Request, Response } from 'express';
import { z } from 'zod';
import { Refusal } from '../domain/faults.ts';
import { ACCESS_LIFETIME, REFRESH_LIFETIME } from '../store/access/sessions.ts';
import type { User } from '../store/users.ts';
import type { ApiDependencies } from './context.ts';

export const userReply = z.object({
  id: z.string(),
  email: z.string(),
  firstName: z.string(),
  lastName: z.string(),
});

export const authResult = z.object({
  user: userReply,
  session: z.object({ accessToken: z.string(), expiresAt: z.iso.datetime() }),
});

export async function authenticate({ store }: ApiDependencies, request: Request): Promise<User> {
  const token = /^Bearer (.+)$/i.exec(request.get('Authorization') ?? '')?.[1];
  const session = token ? await store.sessions.authenticate(token) : undefined;
  const user = session && (await store.users.findById(session.userId));
  if (!user) throw new Refusal('UNAUTHENTICATED');
  return user;
}

/** Opens a session, and sets its cookies. */
export async function signIn(
  { store, settings }: ApiDependencies,
  response: Response,
  user: User,
): Promise<z.output<typeof authResult>> {
  const { refreshToken, ...session } = await store.sessions.open(user.id);
  const cookie = { httpOnly: true, sameSite: 'strict', secure: settings.isProduction } as const;
  response.cookie('access_token', session.accessToken, { ...cookie, maxAge: ACCESS_LIFETIME });
  response.cookie('refresh_token', refreshToken, { ...cookie, maxAge: REFRESH_LIFETIME, path: '/api/auth' });
  return { user, session };
}
