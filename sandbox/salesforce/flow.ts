import { createHmac, randomUUID } from 'node:crypto';
import type { SandboxOptions } from '../options.ts';
import { pause } from '../time.ts';
import type { Change, Org } from './org.ts';

/** The wait before each try. A real Flow retries after 15, 30, 60 and 120 minutes. */
const CALLOUT_DELAYS_MS = [0, 1000, 2000, 4000, 8000];
const CALLOUT_TIMEOUT_MS = 10_000;

const isApproval = (org: Org, { object, changedFields, record }: Change): boolean =>
  object === 'Order' &&
  changedFields.includes('Status') &&
  ['Approved', 'Reactivate'].some((status) => record.Status === org.word('Order', 'Status', status));

/** Signs afresh on each try, and like Apex takes only 200 for success. */
async function callOut(
  orderId: string,
  idempotencyKey: string,
  closing: AbortSignal,
  { apiUrl, credentials }: SandboxOptions,
): Promise<boolean> {
  const [timestamp, nonce] = [new Date().toISOString(), randomUUID()];
  const body = JSON.stringify({ orderId, timestamp, nonce });
  try {
    const response = await fetch(`${apiUrl}/api/orders/${orderId}/fulfill`, {
      method: 'POST',
      headers: {
        'Content-Type': 'application/json',
        'X-SF-Signature': createHmac('sha256', credentials.sfWebhookSecret).update(body).digest('hex'),
        'X-SF-Timestamp': timestamp,
        'X-SF-Nonce': nonce,
        'Idempotency-Key': idempotencyKey,
      },
      body,
      redirect: 'manual',
      signal: AbortSignal.any([closing, AbortSignal.timeout(CALLOUT_TIMEOUT_MS)]),
    });
    await response.arrayBuffer();
    return response.status === 200;
  } catch {
    return false;
  }
}

/** The record-triggered Flow that tells the portal of an approval, once that is committed. */
export function attachFlow(org: Org, closing: AbortSignal, options: SandboxOptions): void {
  const { flow, onError } = options;

  async function run(orderId: string): Promise<void> {
    const key = randomUUID();
    // Lets the Order's own change event reach every listener first.
    await Promise.resolve();
    if (flow === 'event' || flow === 'both')
      org.create('OrderProvisionRequested__e', {
        OrderId__c: orderId,
        IdemKey__c: key,
        CorrelationId__c: randomUUID(),
      });
    if (flow !== 'callout' && flow !== 'both') return;
    for (const delayMs of CALLOUT_DELAYS_MS) {
      if (!(await pause(delayMs, closing)) || (await callOut(orderId, key, closing, options))) return;
    }
  }

  org.events.on('change', (change) => {
    if (isApproval(org, change)) run(change.id).catch(onError);
  });
}
