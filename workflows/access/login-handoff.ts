import { condition, setHandler, workflowInfo } from '@temporalio/workflow';
import { HANDOFF_LIFETIME } from '../../domain/access/verification.ts';
import { currentRun, supervise } from '../runtime/index.ts';
import { rightPassword, wrongPassword } from './messages.ts';
import { recordAudit } from '../steps.ts';

interface HandoffResult {
  signedIn: boolean;
  wrongPasswords: number;
}

/** The five minutes in which a user who has entered a code needs only their password. */
export function loginHandoff({
  userId,
  emailHash,
}: {
  userId: string;
  emailHash: string;
}): Promise<HandoffResult> {
  return supervise('customerWaiting', async () => {
    const run = currentRun();
    const handoff = { isOpen: true, wrongPasswords: 0, ip: undefined as string | undefined };

    function onWrongPassword(): void {
      run.note(`Wrong password number ${++handoff.wrongPasswords}.`);
    }

    function onRightPassword({ ip }: { ip?: string }): boolean {
      if (!handoff.isOpen) return false;
      Object.assign(handoff, { isOpen: false, ip });
      return true;
    }

    setHandler(wrongPassword, onWrongPassword, { description: 'Used by the API to count a wrong password.' });
    setHandler(rightPassword, onRightPassword, { description: 'Used by the API to use the handoff up.' });
    run.show({ stage: 'running', details: 'Waiting for the customer to enter their password.' });

    const signedIn = await condition(() => !handoff.isOpen, HANDOFF_LIFETIME, {
      summary: 'Wait for the password',
    });
    handoff.isOpen = false;

    const action = signedIn ? 'sign-in' : 'handoff-expired';
    await recordAudit({
      id: workflowInfo().workflowId,
      action,
      userId,
      subject: emailHash,
      ip: handoff.ip,
    });
    return { signedIn, wrongPasswords: handoff.wrongPasswords };
  });
}
