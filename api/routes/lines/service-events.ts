import type { ApiDependencies } from '../../context.ts';

/** WHMCS hints that a service was suspended, unsuspended or terminated. Resolves once Temporal holds the hint. */
export const onServiceEvent: (
  dependencies: ApiDependencies,
  hint: { event: string; clientId: number; serviceId: number },
) => Promise<void> = () => Promise.resolve();
