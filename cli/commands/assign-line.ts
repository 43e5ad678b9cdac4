import { FOR_CUSTOMER } from '../../api/runs.ts';
import { assignment, assignmentWorkflowId } from '../../domain/lines/assignment.ts';
import { assignLine } from '../../workflows/index.ts';
import { CommandError } from '../command-error.ts';
import { runWorkflow } from '../run-workflow.ts';

export async function run(_: object, [typedNumber, typedService]: string[]): Promise<void> {
  const { data: request } = assignment.safeParse({ number: typedNumber, serviceId: typedService });
  if (!request) {
    throw new CommandError(
      'Give a mobile number and the id of a WHMCS service, as in `kaitsu assign-line 090-1234-5678 12`.',
    );
  }
  const { number, serviceId } = request;
  const { takenFrom, releasedNumber } = await runWorkflow(assignLine, {
    ...FOR_CUSTOMER,
    workflowId: assignmentWorkflowId(serviceId),
    args: [request],
    staticSummary: `Give a line to WHMCS service ${serviceId}`,
  });
  console.log(`Service ${serviceId} owns the line ${number}. Nothing was changed at Freebit.`);
  if (takenFrom)
    console.log(`Service ${takenFrom} has lost it. If that is still billed, cancel it in WHMCS.`);
  if (releasedNumber)
    console.log(`Its earlier line, ${releasedNumber}, now has no owner. Assign it, or end it.`);
}
