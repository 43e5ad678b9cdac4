import { z } from 'zod';
import { isLive, type Service } from '../../../domain/billing.ts';
import { shownPrice } from '../../../domain/billing/tax.ts';
import { cancellationCase } from '../../../domain/account/cases.ts';
import { classify, ORDER_TYPES, planTypeOf } from '../../../domain/catalog.ts';
import { Refusal } from '../../../domain/faults.ts';
import { optional, paragraphs } from '../../../domain/input/fold.ts';
import { whmcsId } from '../../../domain/input/records.ts';
import { numbersNamedBy } from '../../../domain/lines/copies.ts';
import { shownNumber } from '../../../domain/lines/shown-number.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';
import { listed } from '../../listed.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { runErrors } from '../../runs.ts';
import { attemptReads } from './attempts.ts';
import { cachedReads } from './reads.ts';
import { accountWorkflowIds, requestFromStaff } from './runs.ts';

const subscriptionParams = z.object({ id: whmcsId });

const STATUSES = ['Pending', 'Active', 'Suspended', 'Completed', 'Terminated', 'Cancelled', 'Fraud'];

const subscription = z
  .object({
    id: z.int(),
    type: z.enum([...ORDER_TYPES, 'Other']),
    isPlan: z.boolean().describe('False for a fee, an installation or an add-on'),
    productName: z.string(),
    groupName: z.string(),
    msisdn: z.string().optional().describe("A SIM plan's phone number"),
    status: listed(STATUSES, { id: 'SubscriptionStatus' }),
    billingCycle: z.string(),
    recurringAmount: z.int(),
    registeredOn: z.iso.date().optional(),
    nextDueDate: z.iso.date().optional(),
  })
  .meta({ id: 'Subscription' });

export function subscriptionRoutes(dependencies: ApiDependencies): Route[] {
  const cached = cachedReads(dependencies);
  const attempts = attemptReads(dependencies.store);
  const { lineRegistry } = dependencies.store;

  /** Reads what it takes to present any of these services. */
  async function presenter(user: User, services: Service[]) {
    const [catalog, addedTax, ofServices, ofNumbers] = await Promise.all([
      cached.kindsOf(services),
      cached.addedTaxRate(user),
      lineRegistry.ofServices(services.map(({ id }) => id)),
      lineRegistry.ofNumbers(services.flatMap(numbersNamedBy)),
    ]);
    const ownerships = [...ofServices, ...ofNumbers];
    return (service: Service): z.output<typeof subscription> => {
      const { type = 'Other', isPlan } = classify(service, catalog);
      const msisdn = shownNumber(service, ownerships, catalog);
      return {
        ...service,
        type,
        isPlan,
        msisdn,
        recurringAmount: shownPrice(service.recurringAmount, addedTax),
      };
    };
  }

  const listRoute = (path: string, summary: string, isShown: (service: Service) => boolean): Route =>
    route({
      method: 'get',
      path,
      summary,
      query: pageQuery,
      reply: pageReply('subscriptions', subscription),
      async handle({ user, query }) {
        const services = await attempts.withoutUndoneServices((await cached.services(user)).filter(isShown));
        return paginate('subscriptions', services.map(await presenter(user, services)), query);
      },
    });

  return [
    listRoute('/api/subscriptions', "The customer's subscriptions", () => true),
    listRoute(
      '/api/subscriptions/active',
      "The customer's active subscriptions",
      ({ status }) => status === 'Active',
    ),

    route({
      method: 'get',
      path: '/api/subscriptions/:id',
      summary: 'One subscription',
      params: subscriptionParams,
      reply: subscription,
      async handle({ user, params }) {
        const service = await cached.service(user, params.id);
        if (!service) throw new Refusal('NOT_FOUND');
        const present = await presenter(user, [service]);
        return present(service);
      },
    }),

    route({
      method: 'post',
      path: '/api/subscriptions/:id/cancellation',
      summary: 'Ask staff to cancel an Internet or VPN plan',
      params: subscriptionParams,
      body: z.object({ reason: optional(paragraphs(2000)) }),
      status: 202,
      reply: z.object({ caseId: z.string() }),
      errors: ['SUBSCRIPTION_NOT_CANCELLABLE', 'IDEMPOTENCY_KEY_REUSED', ...runErrors('SALESFORCE')],
      async handle(input) {
        const { user, params, body } = input;
        const service = await dependencies.whmcs.findClientService(user.whmcsClientId, params.id);
        if (!service) throw new Refusal('NOT_FOUND');
        const type = planTypeOf(service, await cached.kindsOf([service]));
        if (!isLive(service) || (type !== 'Internet' && type !== 'VPN'))
          throw new Refusal('SUBSCRIPTION_NOT_CANCELLABLE');
        return requestFromStaff(dependencies, input, {
          workflowId: accountWorkflowIds.cancellation(service.id),
          summary: `Ask for a cancellation: ${type}`,
          newCase: cancellationCase(user.sfAccountId, service, body.reason),
        });
      },
    }),
  ];
}
