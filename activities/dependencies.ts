import type { Providers } from '../providers/index.ts';
import type { Store } from '../store/index.ts';
import type { Once } from './once.ts';

export interface Dependencies extends Providers {
  store: Store;
  once: Once;
}
