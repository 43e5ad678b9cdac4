/** Each provider has its own task queue, so that a slow one holds up no other. */
export const TASK_QUEUES = {
  workflows: 'kaitsu',
  salesforce: 'kaitsu-salesforce',
  whmcs: 'kaitsu-whmcs',
  freebit: 'kaitsu-freebit',
  mail: 'kaitsu-mail',
} as const;

export type Queue = keyof typeof TASK_QUEUES;

/** Lower goes first: a customer who is waiting for a reply passes a backlog of fulfilments. */
export const PRIORITIES = {
  customerWaiting: { priorityKey: 1 },
  background: { priorityKey: 3 },
  audit: { priorityKey: 5 },
} as const;
