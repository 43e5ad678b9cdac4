import { emptyTally } from '../../domain/access/verification.ts';
import { supervise } from '../runtime/index.ts';
import { takeGuesses } from './codes.ts';
import { mail } from './steps.ts';

/** The second step of a user's sign-ins. Each has its own code, and all share the five tries. */
export function signInCodes(email: string, tally = emptyTally()): Promise<void> {
  return supervise('customerWaiting', () =>
    takeGuesses(email, tally, { mailCode: (codeId) => mail.sendSignInCode(email, codeId) }),
  );
}
