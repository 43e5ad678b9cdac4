import { relinkLogin } from '../../workflows/index.ts';
import { deskRun, whoIn } from '../desk/start.ts';
import { runWorkflow } from '../run-workflow.ts';

const LINKS = { email: 'Email', whmcsClientId: 'WHMCS client', sfAccountId: 'Account' };

export async function run(options: object, args: string[]): Promise<void> {
  const { from, to, accountProblem } = await runWorkflow(relinkLogin, {
    ...deskRun('relink', 'Move a login'),
    args: [{ ...options, who: whoIn(args) }],
  });
  for (const link of Object.keys(LINKS) as (keyof typeof LINKS)[])
    console.log(
      `${LINKS[link]}: ${to[link]} (${from[link] === to[link] ? 'unchanged' : `was ${from[link]}`})`,
    );
  console.log(
    `Its sessions, devices and reset links have ended. The customer signs in as ${to.email}, with the same password.`,
  );
  if (accountProblem)
    console.log(`Give the Account that client and email by hand. Kaitsu could not: ${accountProblem}`);
}
