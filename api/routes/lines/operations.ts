import { z } from 'zod';
import type { Customer } from '../../../domain/customer.ts';
import { Refusal } from '../../../domain/faults.ts';
import { lineWorkflowId, OPERATION_NAMES, OPERATION_STATUSES } from '../../../domain/lines/operation.ts';
import { NETWORK_TYPES } from '../../../domain/lines/line.ts';
import type { OperationRecord } from '../../../store/lines.ts';
import { wake } from '../../../workflows/lines/messages.ts';
import type { ApiDependencies } from '../../context.ts';
import { errorCode } from '../../listed.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { ownService, SIM, simParams } from './subscription.ts';

const operationParams = simParams.extend({ operationId: z.string().regex(/^[\w-]{1,64}$/) });

const operationReply = z
  .object({
    operationId: z.string(),
    kind: z.enum(Object.keys(OPERATION_NAMES)),
    status: z.enum(OPERATION_STATUSES),
    errorCode: errorCode.optional(),
    requestedAt: z.iso.datetime(),
    scheduledAt: z.iso.datetime(),
    endedAt: z.iso.datetime().optional(),
    quotaMb: z.int().optional(),
    price: z.int().optional(),
    planCode: z.string().optional(),
    voice: z.record(z.string(), z.boolean()).optional(),
    networkType: z.enum(NETWORK_TYPES).optional(),
  })
  .meta({ id: 'Operation' });

const present = ({
  operation,
  status,
  errorCode,
  endedAt,
}: OperationRecord): z.output<typeof operationReply> => ({
  ...operation,
  operationId: operation.id,
  status,
  errorCode,
  requestedAt: new Date(operation.requestedAt).toISOString(),
  scheduledAt: new Date(operation.dueAt).toISOString(),
  endedAt: endedAt?.toISOString(),
});

/** By either id, since staff may have merged the client since. The Account's id follows the login. */
const isOwn = ({ operation: { subscription } }: OperationRecord, user: Customer): boolean =>
  subscription.clientId === user.whmcsClientId || subscription.sfAccountId === user.sfAccountId;

/** These need only Postgres, so a customer can follow a change through the outage that delays it. */
export function operationRoutes({ store, temporal, whmcs }: ApiDependencies): Route[] {
  async function ownOperation(
    user: Customer,
    { id, operationId }: z.output<typeof operationParams>,
  ): Promise<OperationRecord> {
    const record = await store.lineOperations.find(operationId);
    if (record?.operation.subscription.serviceId !== id || !isOwn(record, user))
      throw new Refusal('NOT_FOUND');
    return record;
  }

  return [
    route({
      method: 'get',
      path: `${SIM}/operations`,
      summary: "A line's changes, newest first",
      params: simParams,
      query: pageQuery,
      reply: pageReply('operations', operationReply),
      async handle({ user, params, query }) {
        const records = (await store.lineOperations.list(params.id)).filter((record) => isOwn(record, user));
        if (records.length === 0) await ownService(whmcs, user, params.id);
        return paginate('operations', records.map(present), query);
      },
    }),

    route({
      method: 'get',
      path: `${SIM}/operations/:operationId`,
      summary: 'One change and its progress',
      params: operationParams,
      reply: operationReply,
      handle: async ({ user, params }) => present(await ownOperation(user, params)),
    }),

    route({
      method: 'delete',
      path: `${SIM}/operations/:operationId`,
      summary: 'Withdraw a change that is not yet under way',
      params: operationParams,
      reply: operationReply,
      errors: ['OPERATION_NOT_WITHDRAWABLE'],
      async handle({ user, params }) {
        const { operation } = await ownOperation(user, params);
        if (operation.kind !== 'terminate') await store.lineOperations.withdraw(operation.id);
        const record = await ownOperation(user, params);
        if (record.status !== 'withdrawn') throw new Refusal('OPERATION_NOT_WITHDRAWABLE');
        // The row alone decides. A run that misses this finds out when its timer fires.
        temporal.workflow
          .getHandle(lineWorkflowId(params.id))
          .signal(wake)
          .catch(() => undefined);
        return present(record);
      },
    }),
  ];
}
