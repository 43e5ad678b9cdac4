import { defaultPayloadConverter } from '@temporalio/common';
import { workflowInfo, type Headers, type WorkflowInterceptors } from '@temporalio/workflow';
import { REQUEST_ID_HEADER, TRACE_HEADER } from '../messages.ts';

/**
 * Hands two things on to a run's activities, children and next run: the id of the request that started it,
 * and the trace of the request that reached it last.
 */
export function interceptors(): WorkflowInterceptors {
  const inherited: Headers = {};
  const passOn = <Input extends { headers: Headers }, Output>(
    input: Input,
    next: (input: Input) => Output,
  ): Output => next({ ...input, headers: { ...input.headers, ...inherited } });

  function joinTrace<Input extends { headers: Headers }, Output>(
    input: Input,
    next: (input: Input) => Output,
  ): Output {
    const trace = input.headers[TRACE_HEADER];
    if (trace) inherited[TRACE_HEADER] = trace;
    return next(input);
  }

  return {
    inbound: [
      {
        execute(input, next) {
          // A child may serve a later request than the one that started its parent, and then names it in its memo.
          const own = workflowInfo().memo?.requestId;
          const header = own ? defaultPayloadConverter.toPayload(own) : input.headers[REQUEST_ID_HEADER];
          if (header) inherited[REQUEST_ID_HEADER] = header;
          return joinTrace(input, next);
        },
        handleSignal: joinTrace,
        handleUpdate: joinTrace,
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
