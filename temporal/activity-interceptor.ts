import type { Context, Info } from '@temporalio/activity';
import { defaultPayloadConverter, type Payload } from '@temporalio/common';
import type { ActivityInterceptors } from '@temporalio/worker';
import { FaultError } from '../domain/faults.ts';
import { requestId } from '../providers/request-id.ts';
import { tracer, type Span } from '../providers/tracing.ts';
import { REQUEST_ID_HEADER, TRACE_HEADER } from '../workflows/messages.ts';
import { toFailure } from '../workflows/runtime/failures.ts';

const HEARTBEAT_MS = 1000;

const textOf = (header?: Payload): string | undefined =>
  header && defaultPayloadConverter.fromPayload<string>(header);

const activitySpan = (info: Info, traceparent?: string): Span =>
  tracer.start(`Activity ${info.activityType}`, {
    kind: 'CONSUMER',
    traceparent,
    attributes: {
      'temporal.workflow_type': info.workflowType,
      'temporal.workflow_id': info.workflowExecution?.workflowId,
      'temporal.task_queue': info.taskQueue,
      'temporal.attempt': info.attempt,
    },
  });

/** What every activity needs: a heartbeat, the request's id, a span, and its fault in the form that a workflow reads. */
export function activityInterceptor(context: Context): ActivityInterceptors {
  let id: string | undefined;
  return {
    inbound: {
      async execute(input, next) {
        id = textOf(input.headers[REQUEST_ID_HEADER]);
        const span = activitySpan(context.info, textOf(input.headers[TRACE_HEADER]));
        let errorType: string | undefined;
        const heartbeat = context.info.isLocal
          ? undefined
          : setInterval(() => context.heartbeat(), HEARTBEAT_MS);
        try {
          return await span.around(() => requestId.run(id, next, input));
        } catch (error) {
          errorType = error instanceof FaultError ? error.fault.code : 'unexpected';
          throw error instanceof FaultError ? toFailure(error.fault) : error;
        } finally {
          clearInterval(heartbeat);
          span.end(errorType);
        }
      },
    },
    outbound: { getLogAttributes: (attributes, next) => next({ ...attributes, requestId: id }) },
  };
}
