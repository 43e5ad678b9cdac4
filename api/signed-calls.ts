import { isIPv6 } from 'node:net';
import type { Request } from 'express';
import { z } from 'zod';
import { Refusal } from '../domain/faults.ts';
import { HOUR, MINUTE } from '../domain/time.ts';
import { hmac, sameSecret } from '../store/hashes.ts';
import type { ApiDependencies } from './context.ts';
import { rawBody } from './input.ts';
import type { SignatureSettings } from './signature-settings.ts';

const ALERT_AFTER = 5;
const ALERT_WINDOW = 10 * MINUTE;

/** What every signed body holds, so that it cannot be played again. */
export const signedFields = z.object({
  timestamp: z.iso.datetime({ offset: true }).max(40),
  nonce: z.string().min(1).max(200),
});

/** Refuses a signed call without saying why. The log has the reason, and a run of refusals raises an alert. */
export async function refuseSignedCall(
  { store, alerts }: ApiDependencies,
  request: Request,
  reason: string,
): Promise<never> {
  request.log.warn({ reason }, 'A signed call was refused');
  if ((await store.nonces.countRefusal(ALERT_WINDOW)) === ALERT_AFTER) {
    const text = `${ALERT_AFTER} signed calls were refused within ten minutes, the last from ${request.ip ?? 'an unknown address'}: ${reason}.`;
    alerts
      .raise(`bad-signatures.${Math.floor(Date.now() / HOUR)}`, { event: 'bad-signatures', text })
      .catch((error: unknown) => request.log.error({ error }, 'An alert could not be sent'));
  }
  throw new Refusal('INVALID_SIGNATURE');
}

/** Checks the sender's address, and the signature over the bytes as they arrived. */
export async function checkSignature(
  dependencies: ApiDependencies,
  request: Request,
  settings: SignatureSettings,
  header: string,
): Promise<void> {
  const address = request.ip ?? '';
  if (settings.allowedAddresses?.check(address, isIPv6(address) ? 'ipv6' : 'ipv4') === false) {
    return refuseSignedCall(dependencies, request, 'the address is not allowed');
  }
  const signature = request.get(header)?.toLowerCase() ?? '';
  if (!settings.secrets.some((secret) => sameSecret(hmac(secret, rawBody(request)), signature))) {
    return refuseSignedCall(dependencies, request, 'the signature is wrong');
  }
}

/** Does `work` for a call that is fresh and new. If the work fails, the nonce stays unused for the sender's next try. */
export async function oncePerNonce<T>(
  dependencies: ApiDependencies,
  request: Request,
  { toleranceMs }: SignatureSettings,
  { timestamp, nonce }: z.output<typeof signedFields>,
  work: () => Promise<T>,
): Promise<T> {
  const { nonces } = dependencies.store;
  if (Math.abs(Date.now() - Date.parse(timestamp)) > toleranceMs)
    return refuseSignedCall(dependencies, request, 'the time is stale');
  // A time at the far edge of the future stays fresh for twice the tolerance.
  if (!(await nonces.use(nonce, 2 * toleranceMs)))
    return refuseSignedCall(dependencies, request, 'the nonce is used');
  try {
    return await work();
  } catch (error) {
    await nonces.release(nonce);
    throw error;
  }
}
