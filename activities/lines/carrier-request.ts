import { FaultError } from '../../domain/faults.ts';
import { maskDigits } from '../../domain/text.ts';
import type { Dependencies } from '../dependencies.ts';
import type { Change, Write } from '../once.ts';

interface Checked {
  /** May refuse the request, for as long as no send of it can have reached Freebit. */
  check?: () => Promise<void>;
}

export type CarrierRequest = Change & Checked;

/** What Freebit will ask for. The Order or the WHMCS service has the whole of each. */
export const aboutLine = ({ msisdn, eid }: { msisdn?: string; eid?: string }): string =>
  [msisdn && `the number ${maskDigits(msisdn)}`, eid && `the EID ${maskDigits(eid)}`]
    .filter(Boolean)
    .join(' and ');

/**
 * Asks Freebit for something, once. Freebit works on a request for minutes, so its refusal of a second send
 * may only mean that the first is under way. That is held for an operator, and never read as "nothing happened".
 */
export async function writeToCarrier<T>(
  { freebit, once }: Dependencies<'freebit'>,
  { check, send, ...write }: Write<T> & Checked,
): Promise<T> {
  const isFirst = await once.isUnsent(write.key);
  if (isFirst) await check?.();
  await freebit.signIn();
  return once.write({
    ...write,
    send: () =>
      send().catch((error: unknown) => {
        const isDoubtful = !isFirst && error instanceof FaultError && error.fault.kind !== 'unknown';
        if (!isDoubtful) throw error;
        // The doubt about the earlier send remains, so the claim must not be settled as void.
        throw new FaultError({
          ...error.fault,
          kind: error.fault.kind === 'passing' ? 'unknown' : 'unresolved',
        });
      }),
  });
}

/** The same, for a request with no result. */
export async function requestOnce(
  dependencies: Dependencies<'freebit'>,
  request: CarrierRequest,
): Promise<void> {
  await writeToCarrier(dependencies, {
    ...request,
    send: () => request.send().then(() => true),
    look: async () => (await request.hasHappened?.()) || undefined,
    confirmed: () => true,
  });
}
