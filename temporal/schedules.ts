import { ScheduleAlreadyRunning, type Client, type ScheduleOptions } from '@temporalio/client';
import { PRIORITIES, TASK_QUEUES } from '../domain/queues.ts';
import { copySignIns, reconciliation, sweep, sweepLines } from '../workflows/index.ts';
import { BEHIND_OTHER_WORK } from './audits.ts';

const start = {
  type: 'startWorkflow',
  taskQueue: TASK_QUEUES.workflows,
  priority: PRIORITIES.background,
} as const;

const EVERY_FIVE_MINUTES = {
  spec: { intervals: [{ every: '5m' }] },
  policies: { overlap: 'SKIP', catchupWindow: '5m' },
} satisfies Partial<ScheduleOptions>;

export const SCHEDULES = [
  {
    scheduleId: 'line-sweep',
    ...EVERY_FIVE_MINUTES,
    action: {
      ...start,
      workflowType: sweepLines,
      workflowId: 'line-sweep',
      staticSummary: 'Wake the lines that have an overdue change',
    },
  },
  {
    scheduleId: 'sweep',
    ...EVERY_FIVE_MINUTES,
    action: {
      ...start,
      workflowType: sweep,
      workflowId: 'sweep',
      staticSummary: 'Look for approvals that were lost',
    },
  },
  {
    scheduleId: 'reconciliation',
    spec: { calendars: [{ hour: 4 }], timezone: 'Asia/Tokyo' },
    // Tonight's audit replaces last night's, if that is still waiting for a provider or an operator.
    policies: { overlap: 'CANCEL_OTHER', catchupWindow: '12h' },
    action: {
      ...start,
      ...BEHIND_OTHER_WORK,
      workflowType: reconciliation,
      workflowId: 'reconciliation',
      staticSummary: 'Audit every customer, service and line',
    },
  },
  {
    // There even while SF_LAST_SIGN_IN is off, so that the setting needs no `kaitsu migrate`.
    scheduleId: 'last-sign-in',
    spec: { intervals: [{ every: '1h' }] },
    policies: { overlap: 'SKIP', catchupWindow: '1h' },
    action: {
      ...start,
      workflowType: copySignIns,
      workflowId: 'last-sign-in',
      staticSummary: 'Copy new sign-ins to Salesforce',
    },
  },
] satisfies ScheduleOptions[];

/** Creates the schedules or brings them up to date. One that an operator has paused stays paused. */
export async function registerSchedules(client: Client): Promise<void> {
  for (const { scheduleId, ...schedule } of SCHEDULES) {
    await client.schedule.create({ scheduleId, ...schedule }).catch((error: unknown) => {
      if (!(error instanceof ScheduleAlreadyRunning)) throw error;
      return client.schedule.getHandle(scheduleId).update(({ state }) => ({ ...schedule, state }));
    });
  }
}
