import { ok } from './http.js';
import { until } from './until.js';

export const CHANGES = '/data/ChangeEvents';
const REQUESTS = '/event/OrderProvisionRequested__e';

/** The sandbox's event bus, and what the subscriber has made of it. */
export function eventsOf(stack) {
  const state = async () => ok(await stack.sandbox.http.get('/sandbox/pubsub'));
  const checkpoints = async () =>
    Object.fromEntries(
      (await stack.db.eventCheckpoint.findMany()).map(({ topic, replayId }) => [
        topic,
        Buffer.from(replayId).toString('hex'),
      ]),
    );

  return {
    state,
    checkpoints,
    streams: async () => (await state()).streams,
    cause: async (mishap, body = {}) => ok(await stack.sandbox.http.post(`/sandbox/pubsub/${mishap}`, body)),

    /** Until the saved replay id of each topic is, byte for byte, that of its last event. */
    untilCaughtUp: () =>
      until(async () => {
        const [{ latestReplayIds }, saved] = [await state(), await checkpoints()];
        return [CHANGES, REQUESTS].every((topic) => saved[topic] === latestReplayIds[topic]);
      }),

    /** The approvals that the latest run of an order has received. */
    async signals(run) {
      const { events } = await run.handle.fetchHistory();
      const payloads = events.flatMap(
        (event) => event.workflowExecutionSignaledEventAttributes?.input.payloads ?? [],
      );
      const [codec] = stack.temporal.options.dataConverter.payloadCodecs;
      return (await codec.decode(payloads)).map(({ data }) => JSON.parse(Buffer.from(data).toString()));
    },
  };
}

/** A VPN order made by staff, so that no run knows of it until an event or a sweep says so. */
export async function staffOrder(stack, customer, fields) {
  const { Product2 } = (await stack.sandbox.state()).salesforce;
  const [account] = (await customer.holdings()).accounts;
  const sfOrderId = await stack.sandbox.create('Order', {
    AccountId: account.Id,
    Order_Type__c: 'VPN',
    ...fields,
  });
  const product = Product2.find(({ StockKeepingUnit }) => StockKeepingUnit === 'VPN-REMOTE-ACCESS-USA-SF');
  await stack.sandbox.create('OrderItem', { OrderId: sfOrderId, Product2Id: product.Id });
  const run = stack.run(`order-${sfOrderId}`);
  const record = async () => (await customer.holdings()).sfOrders.find(({ Id }) => Id === sfOrderId);

  async function untilBilledOnce() {
    await until(async () => (await record()).Activation_Status__c === 'Activated');
    const { services } = await customer.holdings();
    const own = services.filter(({ domain }) => domain.includes(sfOrderId.toLowerCase()));
    expect(own.map(({ status }) => status)).toEqual(['Active']);
  }

  return { sfOrderId, run, record, untilBilledOnce };
}
