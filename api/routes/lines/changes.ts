import { z } from 'zod';
import type { Service } from '../../../domain/billing.ts';
import type { Customer } from '../../../domain/customer.ts';
import type { ErrorCode } from '../../../domain/errors.ts';
import * as requests from '../../../domain/lines/input.ts';
import * as rules from '../../../domain/lines/changes.ts';
import {
  OPERATION_STATUSES,
  type Change,
  type Operation,
  type OperationKind,
} from '../../../domain/lines/operation.ts';
import { requestId } from '../../../providers/request-id.ts';
import { mobileLine } from '../../../workflows/index.ts';
import { enqueue } from '../../../workflows/lines/messages.ts';
import { lineRunOptions } from '../../../workflows/lines/options.ts';
import { auditAccepted } from '../../audit.ts';
import type { ApiDependencies } from '../../context.ts';
import { idempotently } from '../../idempotency.ts';
import { route, type Route } from '../../route.ts';
import { withinDeadline } from '../../runs.ts';
import { changeableLine } from './own-line.ts';
import { ownService, SIM, simParams } from './subscription.ts';

const acceptedReply = z
  .object({ operationId: z.string(), status: z.enum(OPERATION_STATUSES) })
  .meta({ id: 'AcceptedOperation' });
type Accepted = z.output<typeof acceptedReply>;

type Check = (facts: rules.LineFacts) => Change | Promise<Change>;

interface ChangeRoute<Body> {
  name: OperationKind;
  summary: string;
  body: z.ZodType<Body>;
  errors?: ErrorCode[];
  check: (body: Body, facts: rules.LineFacts) => ReturnType<Check>;
}

export function changeRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal, whmcs, salesforce, settings } = dependencies;
  const lineToChange = changeableLine(dependencies);

  async function newOperation(
    id: string,
    kind: OperationKind,
    user: Customer,
    service: Service,
    check: Check,
  ): Promise<Operation> {
    const line = await lineToChange(kind, service);
    const now = Date.now();
    const { sfAccountId, email } = user;
    return {
      ...(await check({ service, line, settings: settings.lines, priceBookRate: whmcs.priceBookRate, now })),
      id,
      subscription: {
        serviceId: service.id,
        clientId: service.clientId,
        msisdn: line.msisdn,
        sfAccountId,
        email,
      },
      requestedAt: now,
      requestId: requestId.getStore(),
    };
  }

  /** Temporal is told first, so that an outage leaves no operation to surprise the customer later. */
  async function accept(operation: Operation): Promise<Accepted> {
    await withinDeadline(temporal, () =>
      temporal.workflow.signalWithStart(mobileLine, {
        ...lineRunOptions(operation.subscription),
        signal: enqueue,
        signalArgs: [operation],
      }),
    );
    await store.lineOperations.record([operation]);
    return { operationId: operation.id, status: 'scheduled' };
  }

  /** "On, off, on" is three requests, but a second top-up of the same size may be a double click. */
  async function isSpent({ operationId }: Accepted): Promise<boolean> {
    const record = await store.lineOperations.find(operationId);
    if (!record) return false;
    if (record.status === 'withdrawn' || record.status === 'failed') return true;
    return (
      record.operation.kind !== 'top-up' && !(await store.lineOperations.isNewestOfKind(record.operation))
    );
  }

  const changeRoute = <Body>({ name, summary, body, errors = [], check }: ChangeRoute<Body>): Route =>
    route({
      method: 'post',
      path: `${SIM}/${name}`,
      summary,
      params: simParams,
      body,
      status: 202,
      reply: acceptedReply,
      errors: ['LINE_NOT_ACTIVE', 'CLIENT_CLOSED', ...errors, 'IDEMPOTENCY_KEY_REUSED', 'STILL_PROCESSING'],
      async handle(input) {
        const service = await ownService(whmcs, input.user, input.params.id);
        async function ask(id: string): Promise<Accepted> {
          const earlier = (await store.lineOperations.find(id))?.operation;
          return accept(
            earlier ??
              (await newOperation(id, name, input.user, service, (facts) => check(input.body, facts))),
          );
        }
        const accepted = await idempotently(store, input, ask, isSpent);
        await auditAccepted(dependencies, input.request, {
          id: `line-change-${accepted.operationId}`,
          action: 'line-change',
          userId: input.user.id,
          subject: accepted.operationId,
        });
        return accepted;
      },
    });

  return [
    changeRoute({
      name: 'top-up',
      summary: 'Buy more data',
      body: requests.topUpRequest,
      check: rules.checkTopUp,
    }),
    changeRoute({
      name: 'change-plan',
      summary: 'Change the plan, by default on the 1st of next month',
      body: requests.planRequest,
      errors: ['SAME_PLAN', 'PLAN_NOT_AVAILABLE'],
      check: async (body, facts) => rules.checkPlanChange(body, facts, await salesforce.listProducts()),
    }),
    changeRoute({
      name: 'features',
      summary: 'Change voice options or the network type',
      body: requests.featuresRequest,
      errors: ['NO_VOICE_OPTIONS'],
      check: async (body, facts) => rules.checkFeatures(body, facts, await salesforce.listProducts()),
    }),
    changeRoute({
      name: 'reissue-esim',
      summary: 'Replace the eSIM, on the same device or another',
      body: requests.reissueRequest,
      errors: ['NOT_AN_ESIM'],
      check: rules.checkReissue,
    }),
    changeRoute({
      name: 'cancel',
      summary: "Cancel the line, by default at the month's end",
      body: requests.cancelRequest,
      async check(body, facts) {
        const { waiting } = await store.lineOperations.queueOf(facts.service.id);
        return rules.checkCancellation(body, facts, waiting);
      },
    }),
  ];
}
