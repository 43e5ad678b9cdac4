import type { Queue } from '../domain/queues.ts';
import type { Providers } from '../providers/index.ts';
import type { Store } from '../store/index.ts';
import type { Once } from './once.ts';

export interface Dependencies extends Providers {
  store: Store;
  once: Once;
}

/** An area's activities, by the task queue that they run on. */
export type ActivityFactories = Partial<Record<Queue, ((dependencies: Dependencies) => object)[]>>;
