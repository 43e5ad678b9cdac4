import type { Database } from './connections.ts';

export const lineStores: (db: Database) => object = () => ({});
