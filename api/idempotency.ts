import type { Request } from 'express';
import { ERRORS } from '../domain/errors.ts';
import { FaultError, Refusal } from '../domain/faults.ts';
import type { Store } from '../store/index.ts';
import { invalid } from './input.ts';

export const MAX_KEY_LENGTH = 255;

/**
 * Gives a repeat of a signed-in POST the first one's reply. `work` gets an id that all repeats share,
 * and must name what it makes after that id.
 */
export async function idempotently<T extends object>(
  store: Store,
  { request, user, body }: { request: Request; user: { id: string }; body: unknown },
  work: (requestId: string) => Promise<T>,
): Promise<T> {
  const key = request.get('Idempotency-Key') || undefined;
  if (key && key.length > MAX_KEY_LENGTH)
    throw invalid({ 'Idempotency-Key': `Must have at most ${MAX_KEY_LENGTH} characters` });
  const bodyHash = store.pseudonym(JSON.stringify([request.path, body]));
  const first = await store.requests.begin(user.id, key, bodyHash);
  if (first.bodyHash !== bodyHash) throw new Refusal('IDEMPOTENCY_KEY_REUSED');
  if (first.reply) return first.reply as T;
  try {
    const reply = await work(first.id);
    await store.requests.answer(first.id, reply);
    return reply;
  } catch (error) {
    // After any other failure something may have been written, and the repeat needs the same id to find it.
    if (error instanceof FaultError && ERRORS[error.fault.code].category === 'PERMANENT')
      await store.requests.forget(first.id);
    throw error;
  }
}
