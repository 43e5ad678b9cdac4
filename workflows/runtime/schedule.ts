import { scheduleActivity, scheduleLocalActivity } from '@temporalio/workflow';
import { TASK_QUEUES, type Queue } from '../../domain/queues.ts';
import { currentContext } from './context.ts';

/** One round: Temporal's own retries of an activity, which last about a minute and a half. */
export function scheduleRound(
  queue: Queue,
  name: string,
  args: unknown[],
  summary: string,
): Promise<unknown> {
  const { attempts = 11, deadlineMs } = currentContext().policy;
  const options = {
    summary,
    retry: { initialInterval: '500ms', maximumInterval: '15s', maximumAttempts: attempts },
    scheduleToCloseTimeout: deadlineMs,
    // A cancelled write must have ended before its undo begins.
    cancellationType: 'WAIT_CANCELLATION_COMPLETED',
  } as const;
  // These touch only Postgres and Redis.
  if (queue === 'workflows')
    return scheduleLocalActivity(name, args, {
      ...options,
      startToCloseTimeout: '30s',
      localRetryThreshold: '3s',
    });
  // Each provider call has its own deadline, and the heartbeat notices a dead worker.
  const timeouts = { startToCloseTimeout: '30m', heartbeatTimeout: '8s' } as const;
  return scheduleActivity(name, args, { ...options, ...timeouts, taskQueue: TASK_QUEUES[queue] });
}
