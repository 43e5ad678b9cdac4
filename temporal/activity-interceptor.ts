import type { Context } from '@temporalio/activity';
import { defaultPayloadConverter } from '@temporalio/common';
import type { ActivityInterceptors } from '@temporalio/worker';
import { FaultError } from '../domain/faults.ts';
import { requestId } from '../providers/request-id.ts';
import { REQUEST_ID_HEADER } from '../workflows/messages.ts';
import { toFailure } from '../workflows/runtime/failures.ts';

const HEARTBEAT_MS = 1000;

/** What every activity needs: a heartbeat, the request's id, and its fault in the form that a workflow reads. */
export function activityInterceptor(context: Context): ActivityInterceptors {
  let id: string | undefined;
  return {
    inbound: {
      async execute(input, next) {
        const header = input.headers[REQUEST_ID_HEADER];
        id = header && defaultPayloadConverter.fromPayload<string>(header);
        const heartbeat = context.info.isLocal
          ? undefined
          : setInterval(() => context.heartbeat(), HEARTBEAT_MS);
        try {
          return await requestId.run(id, () => next(input));
        } catch (error) {
          throw error instanceof FaultError ? toFailure(error.fault) : error;
        } finally {
          clearInterval(heartbeat);
        }
      },
    },
    outbound: { getLogAttributes: (attributes, next) => next({ ...attributes, requestId: id }) },
  };
}
