import { proxyActivities } from '@temporalio/workflow';

const { nothing } = proxyActivities({ taskQueue: 'bare-activities', startToCloseTimeout: '1m' });

export async function bare(activities) {
  for (let done = 0; done < activities; done++) await nothing();
}
