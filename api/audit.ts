import type { Request } from 'express';
import type { ErrorCode } from '../domain/errors.ts';
import { Refusal } from '../domain/faults.ts';
import { MINUTE } from '../domain/time.ts';
import { requestId } from '../providers/request-id.ts';
import type { AuditEvent } from '../store/audit.ts';
import { networkOf } from './client-address.ts';
import type { ApiDependencies } from './context.ts';

type Stored = Pick<ApiDependencies, 'store'>;

type Action =
  | 'sign-in'
  | 'sign-in-failed'
  | 'code-failed'
  | 'account-locked'
  | 'old-email-refused'
  | 'sign-out'
  | 'refresh-token-reused'
  | 'password-reset'
  | 'password-changed'
  | 'sso-link';

const REFUSAL_ACTIONS: Partial<Record<ErrorCode, string>> = {
  RATE_LIMITED: 'rate-limited',
  INVALID_SIGNATURE: 'signature-refused',
};

const record = ({ store }: Stored, request: Request, event: AuditEvent): Promise<void> =>
  store.audit.record({ ...event, ip: request.ip, requestId: requestId.getStore() });

const logFailure = (request: Request, action: string) => (error: unknown) =>
  request.log.error({ error, action }, 'An audit record was not written');

/** An email with no user is recorded too, by its keyed hash. */
export const audit = (
  dependencies: Stored,
  request: Request,
  action: Action,
  { id, email }: { id?: string; email?: string },
): Promise<void> =>
  record(dependencies, request, {
    action,
    userId: id,
    subject: email && dependencies.store.pseudonym(email),
  });

/** For what Temporal has accepted already, which the caller must hear of whatever becomes of the record. */
export const auditAccepted = (dependencies: Stored, request: Request, event: AuditEvent): Promise<void> =>
  record(dependencies, request, event).catch(logFailure(request, event.action));

/** Records a limit or a bad signature, once a minute for one caller, so that a flood cannot fill the table. */
export async function auditRefusal(
  dependencies: Stored,
  request: Request,
  error: unknown,
  { userId, path }: { userId?: string; path: string },
): Promise<void> {
  const action = error instanceof Refusal && REFUSAL_ACTIONS[error.fault.code];
  if (!action) return;
  await dependencies.store.limits
    .spend(`audit:${action}:${userId ?? networkOf(request)}`, { points: 1, windowMs: MINUTE })
    .then((wait) => (wait ? undefined : record(dependencies, request, { action, userId, subject: path })))
    .catch(logFailure(request, action));
}
