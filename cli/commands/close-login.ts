import { describePerson } from '../../domain/desk/person.ts';
import { closeLogin } from '../../workflows/index.ts';
import { deskRun, whoIn } from '../desk/start.ts';
import { runWorkflow } from '../run-workflow.ts';

export async function run(_: object, args: string[]): Promise<void> {
  const login = await runWorkflow(closeLogin, {
    ...deskRun('close-login', 'End a login, and erase it'),
    args: [{ who: whoIn(args) }],
  });
  console.log(`Closed and erased the login of ${describePerson(login)}.`);
  console.log('Their services, orders and records in WHMCS, Salesforce and Freebit are untouched.');
}
