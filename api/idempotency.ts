import type { Request } from 'express';
import { ERRORS } from '../domain/errors.ts';
import { FaultError, Refusal } from '../domain/faults.ts';
import type { Store } from '../store/index.ts';
import { invalid } from './input.ts';

export const MAX_KEY_LENGTH = 255;

interface SignedInRequest {
  request: Request;
  user: { id: string };
  body: unknown;
}

/**
 * Gives a repeat of a signed-in POST the first one's reply. `work` gets an id that all repeats share,
 * and must name what it makes after that id.
 *
 * Without a key, only the body says that a request is a repeat. It is none if the first one `isSpent`:
 * withdrawn, failed or overtaken since.
 */
export async function idempotently<T extends object>(
  store: Store,
  input: SignedInRequest,
  work: (requestId: string) => Promise<T>,
  isSpent?: (reply: T) => Promise<boolean>,
): Promise<T> {
  const { request, user, body } = input;
  const key = request.get('Idempotency-Key') || undefined;
  if (key && key.length > MAX_KEY_LENGTH)
    throw invalid({ 'Idempotency-Key': `Must have at most ${MAX_KEY_LENGTH} characters` });
  const bodyHash = store.pseudonym(JSON.stringify([request.path, body]));
  const first = await store.requests.begin(user.id, key, bodyHash);
  if (first.bodyHash !== bodyHash) throw new Refusal('IDEMPOTENCY_KEY_REUSED');
  const reply = (first.reply as T | null) ?? (await answer(store, first.id, work));
  if (key || first.isNew || !(await isSpent?.(reply))) return reply;
  await store.requests.forget(first.id);
  return idempotently(store, input, work);
}

async function answer<T>(
  store: Store,
  requestId: string,
  work: (requestId: string) => Promise<T>,
): Promise<T> {
  try {
    const reply = await work(requestId);
    await store.requests.answer(requestId, reply);
    return reply;
  } catch (error) {
    // After any other failure something may have been written, and the repeat needs the same id to find it.
    if (error instanceof FaultError && ERRORS[error.fault.code].category === 'PERMANENT')
      await store.requests.forget(requestId);
    throw error;
  }
}
