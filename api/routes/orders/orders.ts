import { z } from 'zod';
import { Refusal } from '../../../domain/faults.ts';
import { workflowIds } from '../../../domain/ids.ts';
import { orderRequest } from '../../../domain/input/order.ts';
import { orderId } from '../../../domain/input/records.ts';
import type { Order } from '../../../domain/order.ts';
import type { User } from '../../../store/users.ts';
import { orderFulfilment, placeOrder } from '../../../workflows/index.ts';
import { SEARCH_ATTRIBUTES, withdraw } from '../../../workflows/messages.ts';
import { orderRunOptions } from '../../../workflows/orders/options.ts';
import type { ApiDependencies } from '../../context.ts';
import { idempotently } from '../../idempotency.ts';
import { route, type Route } from '../../route.ts';
import { FOR_CUSTOMER, runInTurn, startOrJoin, withinDeadline } from '../../runs.ts';

const orderParams = z.object({ sfOrderId: orderId });

const orderReply = z.object({
  sfOrderId: z.string(),
  orderNumber: z.string(),
  orderType: z.string().optional(),
  status: z.string(),
  activationStatus: z.enum(['Not Started', 'Activating', 'Activated', 'Failed']),
  errorCode: z.string().optional(),
  scheduledAt: z.iso.datetime().optional(),
  items: z.array(
    z.object({
      sku: z.string().optional(),
      name: z.string(),
      itemClass: z.string().optional(),
      billingCycle: z.string().optional(),
      quantity: z.number(),
      price: z.number(),
    }),
  ),
  whmcsOrderId: z.int().optional(),
  whmcsServiceIds: z.array(z.int()).optional(),
  lastUpdatedAt: z.iso.datetime(),
});

function present(order: Order): z.output<typeof orderReply> {
  const serviceIds = order.items.flatMap(({ whmcsServiceId }) => whmcsServiceId ?? []);
  return { ...order, sfOrderId: order.id, whmcsServiceIds: serviceIds.length > 0 ? serviceIds : undefined };
}

export function orderRoutes({ store, temporal, salesforce }: ApiDependencies): Route[] {
  async function ownOrder(user: User, sfOrderId: string): Promise<Order> {
    const order = await salesforce.findOrder(sfOrderId);
    if (order?.accountId !== user.sfAccountId) throw new Refusal('NOT_FOUND');
    return order;
  }

  return [
    route({
      method: 'post',
      path: '/api/orders',
      summary: 'Place an order for staff to review',
      body: orderRequest,
      status: 201,
      reply: z.object({ sfOrderId: z.string(), status: z.literal('Pending Review') }),
      errors: [
        'PAYMENT_METHOD_MISSING',
        'NOT_ELIGIBLE',
        'INTERNET_ALREADY_ORDERED',
        'UNKNOWN_SKU',
        'INVALID_CART',
        'IDEMPOTENCY_KEY_REUSED',
      ],
      handle: (input) =>
        idempotently(store, input, async (requestId) => {
          const {
            body: cart,
            user: { sfAccountId, whmcsClientId },
          } = input;
          const sfOrderId = await runInTurn(temporal, placeOrder, requestId, {
            ...FOR_CUSTOMER,
            // An Account's Internet orders take turns, so that each sees whether another is open.
            workflowId:
              cart.orderType === 'Internet'
                ? workflowIds.placeInternetOrder(sfAccountId)
                : workflowIds.placeOrder(requestId),
            args: [{ requestId, cart, customer: { sfAccountId, whmcsClientId } }],
            staticSummary: `Place an order: ${cart.orderType}`,
            typedSearchAttributes: [{ key: SEARCH_ATTRIBUTES.sfAccountId, value: sfAccountId }],
          });
          return { sfOrderId, status: 'Pending Review' as const };
        }),
    }),

    route({
      method: 'get',
      path: '/api/orders/:sfOrderId',
      summary: 'One order and its progress',
      params: orderParams,
      reply: orderReply,
      handle: async ({ user, params }) => present(await ownOrder(user, params.sfOrderId)),
    }),

    route({
      method: 'post',
      path: '/api/orders/:sfOrderId/cancel',
      summary: 'Withdraw an order that is not yet approved',
      params: orderParams,
      reply: z.object({ sfOrderId: z.string(), status: z.literal('Cancelled') }),
      errors: ['ORDER_NOT_WITHDRAWABLE'],
      async handle({ user, params: { sfOrderId } }) {
        const { status, activationStatus } = await ownOrder(user, sfOrderId);
        if (activationStatus === 'Activated' || status === 'Rejected')
          throw new Refusal('ORDER_NOT_WITHDRAWABLE');
        if (status !== 'Cancelled') {
          const startWorkflowOperation = startOrJoin(
            orderFulfilment,
            orderRunOptions(sfOrderId, user.sfAccountId),
          );
          await withinDeadline(temporal, () =>
            temporal.workflow.executeUpdateWithStart(withdraw, { startWorkflowOperation }),
          );
        }
        return { sfOrderId, status: 'Cancelled' as const };
      },
    }),
  ];
}
