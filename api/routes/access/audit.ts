import type { Request } from 'express';
import { requestId } from '../../../providers/request-id.ts';
import type { ApiDependencies } from '../../context.ts';

type Action =
  | 'sign-in'
  | 'sign-in-failed'
  | 'code-failed'
  | 'account-locked'
  | 'old-email-refused'
  | 'sign-out'
  | 'refresh-token-reused'
  | 'password-reset'
  | 'password-changed';

/** An email with no user is recorded too, by its keyed hash. */
export const audit = (
  { store }: ApiDependencies,
  request: Request,
  action: Action,
  { id, email }: { id?: string; email?: string },
): Promise<void> =>
  store.audit.record({
    action,
    userId: id,
    subject: email && store.pseudonym(email),
    ip: request.ip,
    requestId: requestId.getStore(),
  });
