import type { Headers, WorkflowInterceptors } from '@temporalio/workflow';
import { REQUEST_ID_HEADER } from '../messages.ts';

/** Hands the id of the request that started a run on to its activities, children and next run. */
export function interceptors(): WorkflowInterceptors {
  let inherited: Headers = {};
  const passOn = <Input extends { headers: Headers }, Output>(
    input: Input,
    next: (input: Input) => Output,
  ): Output => next({ ...input, headers: { ...input.headers, ...inherited } });

  return {
    inbound: [
      {
        execute(input, next) {
          const header = input.headers[REQUEST_ID_HEADER];
          if (header) inherited = { [REQUEST_ID_HEADER]: header };
          return next(input);
        },
      },
    ],
    outbound: [
      {
        scheduleActivity: passOn,
        scheduleLocalActivity: passOn,
        startChildWorkflowExecution: passOn,
        continueAsNew: passOn,
      },
    ],
  };
}
