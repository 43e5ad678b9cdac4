import { AsyncLocalStorage } from 'node:async_hooks';

/** The `X-Request-Id` that the current work began with. */
export const requestId = new AsyncLocalStorage<string | undefined>();

/** Sent with every provider call, so that a provider's or proxy's log can be matched with ours. */
export function requestIdHeader(): Record<string, string> {
  const id = requestId.getStore();
  return id ? { 'X-Request-Id': id } : {};
}
