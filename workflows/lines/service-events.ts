import { sleep } from '@temporalio/workflow';
import type { LineService } from '../../activities/lines/ownership.ts';
import { ENDED_STATUSES, type ServiceHint, type Subscription } from '../../domain/lines/operation.ts';
import { MINUTE, SECOND } from '../../domain/time.ts';
import { insist, supervise } from '../runtime/index.ts';
import { openCase } from '../steps.ts';
import { readLineService } from './ownership.ts';
import { portal } from './steps.ts';
import { wakeLine } from './wake.ts';

const HINTED_STATUSES: Record<string, string[] | undefined> = {
  ServiceSuspended: ['Suspended'],
  ServiceUnsuspended: ['Active'],
  ServiceTerminated: ENDED_STATUSES,
};

/** A hook can fire before WHMCS has saved the change. */
const PAUSES = [2 * SECOND, 10 * SECOND, MINUTE, 5 * MINUTE];

/** Brings a line into step with what WHMCS shows of its service. Any number of hints has the effect of one. */
export function followService(hint: ServiceHint): Promise<void> {
  return supervise('critical', () =>
    insist(async () => {
      const service = await readHintedService(hint);
      if (!service) return;
      if (service.isUnbilled) await terminate(service.subscription);
      else if (service.hasLine ?? true) await reportSuspension(service, hint);
    }),
  );
}

const isAsHinted = ({ status }: LineService, { event }: ServiceHint): boolean =>
  HINTED_STATUSES[event]?.includes(status) ?? true;

async function readHintedService(hint: ServiceHint): Promise<LineService | undefined> {
  for (const pause of PAUSES) {
    const service = await readLineService(hint.serviceId);
    if (!service || isAsHinted(service, hint)) return service;
    await sleep(pause, { summary: 'Wait for WHMCS to show the change' });
  }
  return readLineService(hint.serviceId);
}

async function terminate(subscription: Subscription): Promise<void> {
  await portal.recordTermination(subscription, Date.now());
  await wakeLine(subscription);
}

/** Freebit has no known way to suspend a line, so staff are asked to. */
async function reportSuspension(
  { subscription, status }: LineService,
  { event }: ServiceHint,
): Promise<void> {
  const { serviceId, msisdn, sfAccountId } = subscription;
  if (status !== 'Suspended' && status !== 'Active') return;
  const isSuspended = status === 'Suspended';
  const changes = await portal.noteSuspension(serviceId, isSuspended);
  if (changes === 0 && event !== 'ServiceUnsuspended') return;

  const action = isSuspended ? 'Suspend' : 'Unsuspend';
  await openCase(`service-${serviceId}.suspension-${changes}`, {
    accountId: sfAccountId,
    origin: 'Portal Automation',
    subject: `${action} the line of WHMCS service ${serviceId}`,
    description: `WHMCS shows the service as ${status}. Ask Freebit to ${action.toLowerCase()} the line ${msisdn}.`,
  });
}
