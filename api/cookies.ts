import cookieParser from 'cookie-parser';
import type { Request, Response } from 'express';
import { DAY } from '../domain/time.ts';
import { HANDOFF_LIFETIME } from '../domain/access/verification.ts';
import { ACCESS_LIFETIME, REFRESH_LIFETIME } from '../store/access/sessions.ts';
import { DEVICE_LIFETIME } from '../store/access/index.ts';
import type { ApiDependencies } from './context.ts';

/** Every cookie that the API sets. Each goes only to the routes that read it. */
const COOKIES = {
  access_token: { path: '/', maxAge: ACCESS_LIFETIME },
  refresh_token: { path: '/api/auth', maxAge: REFRESH_LIFETIME },
  remembered_device: { path: '/api/auth', maxAge: DEVICE_LIFETIME },
  gs_verified: { path: '/api/auth/get-started', maxAge: HANDOFF_LIFETIME },
  csrf_id: { path: '/', maxAge: 365 * DAY },
};

export type CookieName = keyof typeof COOKIES;

const parseCookies = cookieParser();

export function readCookie(request: Request, name: CookieName): string | undefined {
  parseCookies(request, request.res as Response, () => undefined);
  const value: unknown = request.cookies[name];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

const optionsOf = ({ settings }: ApiDependencies, name: CookieName) =>
  ({ httpOnly: true, sameSite: 'strict', secure: settings.isProduction, ...COOKIES[name] }) as const;

export function setCookie(
  dependencies: ApiDependencies,
  response: Response,
  name: CookieName,
  value: string,
): void {
  response.cookie(name, value, optionsOf(dependencies, name));
}

export function clearCookies(
  dependencies: ApiDependencies,
  response: Response,
  ...names: CookieName[]
): void {
  for (const name of names) response.clearCookie(name, optionsOf(dependencies, name));
}
