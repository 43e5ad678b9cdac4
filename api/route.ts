import type { Request, Response } from 'express';
import type { z } from 'zod';
import type { ErrorCode } from '../domain/errors.ts';
import type { User } from '../store/users.ts';
import type { ApiDependencies } from './context.ts';
import type { CookieName } from './cookies.ts';
import type { SignatureSettings } from './signature-settings.ts';
import type { Upload } from './upload.ts';

/** Who may call a route: a signed-in user, anyone, or a provider that signs the body. */
export type Access = 'user' | 'public' | { signedWith: SignatureSettings; header: string };

export interface RouteInput<A extends Access, Params, Query, Body> {
  params: Params;
  query: Query;
  body: Body;
  user: A extends 'user' ? User : undefined;
  request: Request;
  response: Response;
}

/** A route, declared in one place: what it takes, what it gives, and who may call it. */
export interface Route<
  A extends Access = Access,
  Params = unknown,
  Query = unknown,
  Body = unknown,
  Reply = unknown,
> {
  method: 'get' | 'post' | 'patch' | 'delete';
  path: string;
  summary: string;
  /** A route is closed unless it says otherwise. */
  access?: A;
  /** A path whose parameters do not parse names nothing, and gets 404. */
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** In place of `body`. The handler reads it, so nothing is read for a caller who is refused. */
  upload?: Upload;
  /** What is not in this schema is never sent. A handler that has replied itself is left alone. */
  reply?: z.ZodType<Reply>;
  status?: number;
  /** Statuses that the handler may set instead, with the same reply. */
  otherStatuses?: number[];
  /** In place of `reply`: the data of each server-sent event. */
  events?: z.ZodType;
  /** Those that a public route's handler reads for itself. */
  cookies?: CookieName[];
  /** It answers from memory, so no outage can fail it. */
  isSelfContained?: true;
  /** The route's own refusals, beyond those that any request can get. */
  errors?: ErrorCode[];
  handle(input: RouteInput<A, Params, Query, Body>): Promise<NoInfer<Reply>>;
}

export function route<
  A extends Access = 'user',
  Params = unknown,
  Query = unknown,
  Body = unknown,
  Reply = void,
>(definition: Route<A, Params, Query, Body, Reply>): Route {
  return definition;
}

export type RouteFactory = (dependencies: ApiDependencies) => Route[];
