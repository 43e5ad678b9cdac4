// The audit's part in the findings that WHMCS's lists cannot show. Each concerns few clients, so they are read one by one.
import { processOf } from '../../domain/ids.ts';
import type { ChargeHold } from '../../store/charge-holds.ts';
import { chargeHolds } from '../billing/charge-holds.ts';
import { noteCurrency } from '../billing/currency.ts';
import type { Dependencies } from '../dependencies.ts';
import { readEachDespiteFaults } from './despite-faults.ts';

export function chargeAuditActivities(dependencies: Dependencies<'whmcs'>) {
  const { whmcs, store, runs, findings } = dependencies;
  const holds = chargeHolds(dependencies);

  async function holdersWithoutRun({ clientId, holders }: ChargeHold): Promise<string[]> {
    const stages = await Promise.all(holders.map((holder) => runs.openStage(processOf(holder))));
    // Read again, since a run may have left the hold and ended meanwhile.
    const remaining = (await store.chargeHolds.find(clientId))?.holders ?? [];
    return holders.filter((holder, index) => !stages[index] && remaining.includes(holder));
  }

  /** A hold that was left on still guards an invoice, so it ends only once staff have switched charges back on. */
  async function checkHold(hold: ChargeHold): Promise<void> {
    const { clientId, wasAutoChargeOff } = hold;
    const abandoned = await holdersWithoutRun(hold);
    if (
      abandoned.length > 0 &&
      wasAutoChargeOff === false &&
      (await whmcs.findClient(clientId))?.isAutoChargeOff
    ) {
      const detail = `WHMCS's cron does not charge this client. These runs switched that off, and ended without switching it on: ${abandoned.map(processOf).join(', ')}.`;
      return findings.open({ kind: 'charge-hold-left-on', clientId, records: {}, detail });
    }
    for (const holder of abandoned) await holds.release(holder);
    await holds.endIfUnused(clientId);
  }

  async function checkTax(): Promise<void> {
    const { mode, priceBookRate } = await whmcs.readTax();
    if (priceBookRate > 0 || mode === 'off' || mode === 'inclusive')
      await findings.close({ kind: 'tax-added-on-top', records: {} });
  }

  return {
    async checkCharges(): Promise<void> {
      await readEachDespiteFaults(await store.chargeHolds.all(), checkHold);
      await readEachDespiteFaults(
        await store.findings.ofKind('client-not-in-yen'),
        async ({ clientId = 0 }) =>
          noteCurrency(findings, clientId, (await whmcs.findClient(clientId)) ?? {}),
      );
      await readEachDespiteFaults(await store.findings.ofKind('tax-added-on-top'), checkTax);
    },
  };
}

export type ChargeAuditActivities = ReturnType<typeof chargeAuditActivities>;
