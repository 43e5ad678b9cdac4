import { supervise } from '../runtime/index.ts';
import { salesforce } from './steps.ts';

/** Copies new sign-ins to the Accounts. It gives up on a fault, since the next run takes whatever is left. */
export function copySignIns(): Promise<void> {
  return supervise('oneRound', async () => {
    let after: string | undefined = '';
    while (after !== undefined) after = await salesforce.copySignInsAfter(after);
  });
}
