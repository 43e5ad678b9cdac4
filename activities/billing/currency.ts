import { isBilledInYen } from '../../domain/billing.ts';
import { Refusal } from '../../domain/faults.ts';
import type { Dependencies } from '../dependencies.ts';

/** No amount that WHMCS takes names a currency, so ¥4,500 would be $4,500 to a dollar client. Only staff can mend that. */
export async function requireYen(
  { findings }: Pick<Dependencies<'whmcs'>, 'findings'>,
  clientId: number,
  client: { currency?: string },
): Promise<void> {
  const finding = { kind: 'client-not-in-yen', clientId, records: {} } as const;
  if (isBilledInYen(client)) return findings.close(finding);
  const detail = `WHMCS client ${clientId} is billed in ${client.currency ?? ''}, and every price is in yen.`;
  await findings.open({ ...finding, detail });
  throw new Refusal('CLIENT_NOT_IN_YEN', { detail });
}
