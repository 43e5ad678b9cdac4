import type { WorkflowClientInterceptor } from '@temporalio/client';
import { defaultPayloadConverter, type Headers } from '@temporalio/common';
import { tracer } from '../providers/tracing.ts';
import { TRACE_HEADER } from '../workflows/messages.ts';

function withTrace(headers: Headers): Headers {
  const traceparent = tracer.traceparent();
  return traceparent
    ? { ...headers, [TRACE_HEADER]: defaultPayloadConverter.toPayload(traceparent) }
    : headers;
}

const passOn = <Input extends { headers: Headers }, Output>(input: Input, next: (input: Input) => Output) =>
  next({ ...input, headers: withTrace(input.headers) });

/** Names the current span in whatever is sent to a run. */
export const traceInterceptor: WorkflowClientInterceptor = {
  startWithDetails: passOn,
  signal: passOn,
  signalWithStart: passOn,
  startUpdate: passOn,
  startUpdateWithStart: (input, next) =>
    next({
      ...input,
      workflowStartHeaders: withTrace(input.workflowStartHeaders),
      updateHeaders: withTrace(input.updateHeaders),
    }),
};
