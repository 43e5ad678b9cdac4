import { z } from 'zod';
import { CART_REFUSALS } from '../../../domain/orders/cart.ts';
import { Refusal } from '../../../domain/faults.ts';
import { workflowIds } from '../../../domain/ids.ts';
import { orderRequest } from '../../../domain/orders/input.ts';
import { hasComeToNothing } from '../../../domain/orders/endings.ts';
import { orderFulfilment, placeOrder } from '../../../workflows/index.ts';
import { SEARCH_ATTRIBUTES, withdraw } from '../../../workflows/messages.ts';
import { orderRunOptions } from '../../../workflows/orders/options.ts';
import { auditAccepted } from '../../audit.ts';
import type { ApiDependencies } from '../../context.ts';
import { idempotently } from '../../idempotency.ts';
import { pageQuery, pageReply, paginate } from '../../pagination.ts';
import { route, type Route } from '../../route.ts';
import { FOR_CUSTOMER, runErrors, runInTurn, startOrJoin, withinDeadline } from '../../runs.ts';
import { orderParams, orderReads, orderReply } from './reads.ts';

export function orderRoutes(dependencies: ApiDependencies): Route[] {
  const { store, temporal } = dependencies;
  const orders = orderReads(dependencies);

  return [
    route({
      method: 'post',
      path: '/api/orders',
      summary: 'Place an order for staff to review',
      body: orderRequest,
      status: 201,
      reply: z.object({ sfOrderId: z.string(), status: z.literal('Pending Review') }),
      errors: [...CART_REFUSALS, 'IDEMPOTENCY_KEY_REUSED', ...runErrors('SALESFORCE')],
      handle: (input) =>
        idempotently(
          store,
          input,
          async (requestId) => {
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
          },
          async ({ sfOrderId }) => hasComeToNothing(await orders.live(input.user, sfOrderId)),
        ),
    }),

    route({
      method: 'get',
      path: '/api/orders',
      summary: "The customer's orders, newest first",
      query: pageQuery,
      reply: pageReply('orders', orderReply),
      handle: async ({ user, query }) => paginate('orders', await orders.all(user), query),
    }),

    route({
      method: 'get',
      path: '/api/orders/:sfOrderId',
      summary: 'One order and its progress',
      params: orderParams,
      reply: orderReply,
      handle: ({ user, params }) => orders.one(user, params.sfOrderId),
    }),

    route({
      method: 'post',
      path: '/api/orders/:sfOrderId/cancel',
      summary: 'Withdraw an order that waits for its approval, its date or a card',
      params: orderParams,
      reply: z.object({ sfOrderId: z.string(), status: z.literal('Cancelled') }),
      errors: ['ORDER_NOT_WITHDRAWABLE', ...runErrors('SALESFORCE')],
      async handle({ user, params: { sfOrderId }, request }) {
        const order = await orders.live(user, sfOrderId);
        if (!order) throw new Refusal('NOT_FOUND');
        const { status, activationStatus } = order;
        if (activationStatus === 'Activated' || status === 'Rejected')
          throw new Refusal('ORDER_NOT_WITHDRAWABLE');
        if (status !== 'Cancelled') {
          const startWorkflowOperation = startOrJoin(
            orderFulfilment,
            orderRunOptions(sfOrderId, order.accountId),
          );
          await withinDeadline(temporal, () =>
            temporal.workflow.executeUpdateWithStart(withdraw, { startWorkflowOperation }),
          );
          await auditAccepted(dependencies, request, {
            id: `order-withdrawn-${sfOrderId}`,
            action: 'order-withdrawn',
            userId: user.id,
            subject: sfOrderId,
          });
        }
        return { sfOrderId, status: 'Cancelled' as const };
      },
    }),
  ];
}
