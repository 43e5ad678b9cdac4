import { unlockLogin } from '../../workflows/index.ts';
import { deskRun, whoIn } from '../desk/start.ts';
import { runWorkflow } from '../run-workflow.ts';

export async function run(_: object, args: string[]): Promise<void> {
  const email = await runWorkflow(unlockLogin, {
    ...deskRun('unlock', 'Lift the locks on an email'),
    args: [{ who: whoIn(args) }],
  });
  console.log(`${email} has all its tries back: passwords, codes and requests for a code or a link.`);
}
