import type { Queue } from '../domain/queues.ts';
import { ACCESS_ACTIVITIES } from './access/index.ts';
import { ACCOUNT_ACTIVITIES } from './account/index.ts';
import { BILLING_ACTIVITIES } from './billing/index.ts';
import { COMMON_ACTIVITIES } from './common/index.ts';
import { DESK_ACTIVITIES } from './desk/index.ts';
import { LINE_ACTIVITIES } from './lines/index.ts';
import { OPERATIONS_ACTIVITIES } from './operations/index.ts';
import { ORDER_ACTIVITIES } from './orders/index.ts';
import type { Dependencies } from './dependencies.ts';

const AREAS = [
  COMMON_ACTIVITIES,
  ACCESS_ACTIVITIES,
  ORDER_ACTIVITIES,
  ACCOUNT_ACTIVITIES,
  DESK_ACTIVITIES,
  LINE_ACTIVITIES,
  BILLING_ACTIVITIES,
  OPERATIONS_ACTIVITIES,
];

export function createActivities(queue: Queue, dependencies: Dependencies<Queue>): object {
  const entries = AREAS.flatMap(
    (area) => area[queue]?.flatMap((factory) => Object.entries(factory(dependencies))) ?? [],
  );
  const twin = entries.find(([name], index) => entries.findIndex(([other]) => other === name) !== index);
  if (twin) throw new TypeError(`Two activities on the ${queue} queue are named ${twin[0]}`);
  return Object.fromEntries(entries);
}
