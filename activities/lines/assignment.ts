import { isLive } from '../../domain/billing.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import type { ProductKind } from '../../domain/catalog.ts';
import { Refusal } from '../../domain/faults.ts';
import { canOwnLine } from '../../domain/lines/adoption.ts';
import { parseAssignment, type Assignee, type Assigned } from '../../domain/lines/assignment.ts';
import type { Line } from '../../domain/lines/line.ts';
import { isCurrent } from '../../domain/lines/ownership.ts';
import type { Dependencies } from '../dependencies.ts';
import { copyLineToService } from './line-copies.ts';

export function assigneeActivities({ whmcs, store }: Dependencies<'whmcs'>) {
  return {
    async checkAssignee(request: unknown, catalog: ProductKind[]): Promise<Assignee> {
      const { number: msisdn, serviceId } = parseAssignment(request);
      const service = await whmcs.findService(serviceId);
      if (!service) throw new Refusal('NOT_FOUND', { detail: `WHMCS has no service ${serviceId}.` });
      const refusal = (problem: string): Refusal =>
        new Refusal('LINE_NOT_ASSIGNABLE', { detail: `Service ${serviceId} ${problem}.` });
      if (!canOwnLine(service, catalog)) throw refusal('is not a SIM plan');
      if (!isLive(service)) throw refusal(`is ${service.status}, so it would not bill the line`);
      const user = await store.users.findByClient(service.clientId);
      return { msisdn, serviceId, clientId: service.clientId, userId: user?.id };
    },

    async storeAssignedLine({ serviceId, clientId }: Assignee, line: Line): Promise<void> {
      await copyLineToService(whmcs, serviceId, line);
      await store.cache.dropQuietly(cacheTags.client(clientId));
    },
  };
}

export function assignmentActivities({ freebit, store: { lineRegistry } }: Dependencies<'freebit'>) {
  return {
    async registerOwner({ msisdn, serviceId, clientId }: Assignee): Promise<Assigned & { line: Line }> {
      const line = await freebit.findLine(msisdn);
      if (!line || line.state === 'cancelled')
        throw new Refusal('LINE_NOT_ASSIGNABLE', { detail: 'Freebit has no live line with this number.' });
      const [owner, had] = await Promise.all([lineRegistry.ownerOf(msisdn), lineRegistry.lineOf(serviceId)]);
      await lineRegistry.assign(line, { serviceId, clientId });
      return {
        line,
        takenFrom: owner?.serviceId === serviceId ? undefined : owner?.serviceId,
        releasedNumber: isCurrent(had) && had.msisdn !== msisdn ? had.msisdn : undefined,
      };
    },
  };
}

export type AssigneeActivities = ReturnType<typeof assigneeActivities>;
export type AssignmentActivities = ReturnType<typeof assignmentActivities>;
