import { AsyncLocalStorage } from 'node:async_hooks';

/** Charges the customer on whose behalf Salesforce is about to be queried, and rejects if they may ask no more. */
export const readToll = new AsyncLocalStorage<(() => Promise<void>) | undefined>();

/** For a read that other customers' requests may join, which one customer's limit must not fail. */
export const tollFree = <T>(read: () => Promise<T>): Promise<T> => readToll.run(undefined, read);
