import { isBilledInYen } from '../../domain/billing.ts';
import { Refusal } from '../../domain/faults.ts';
import type { Findings } from '../../domain/operations/finding.ts';

/** No amount that WHMCS takes names a currency, so ¥4,500 would be $4,500 to a dollar client. Only staff can mend that. */
export async function noteCurrency(
  findings: Findings,
  clientId: number,
  client: { currency?: string },
): Promise<void> {
  const finding = { kind: 'client-not-in-yen', clientId, records: {} } as const;
  if (isBilledInYen(client)) return findings.close(finding);
  const detail = `WHMCS client ${clientId} is billed in ${client.currency ?? ''}, and every price is in yen.`;
  await findings.open({ ...finding, detail });
}

export async function requireYen(
  { findings }: { findings: Findings },
  clientId: number,
  client: { currency?: string },
): Promise<void> {
  await noteCurrency(findings, clientId, client);
  if (!isBilledInYen(client))
    throw new Refusal('CLIENT_NOT_IN_YEN', { detail: `WHMCS client ${clientId} is not billed in yen.` });
}
