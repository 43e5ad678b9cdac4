// The check of what WHMCS made of an order, before the point of no return.
import type { Service } from '../../domain/billing.ts';
import { inYen } from '../../domain/billing/money.ts';
import {
  addsUnshownTax,
  priceDifferences,
  type OrderLine,
  type StoredOrder,
} from '../../domain/billing/order-check.ts';
import {
  describeOption,
  incomplete,
  optionDifferences,
  pairLines,
  type OptionDifference,
} from '../../domain/billing/order-lines.ts';
import { promoProblem } from '../../domain/billing/promotions.ts';
import { Refusal } from '../../domain/faults.ts';
import type { NewFinding } from '../../domain/operations/finding.ts';
import type { ApprovedOrder, Billing } from '../../domain/orders/order.ts';
import { tokyoDate } from '../../domain/time.ts';
import type { Whmcs } from '../../providers/whmcs/index.ts';
import type { Dependencies } from '../dependencies.ts';

export interface PlacedOrder
  extends Pick<Billing, 'orderId' | 'invoiceId'>, Pick<StoredOrder, 'tax' | 'isTaxExempt'> {
  readServices: () => Promise<Service[]>;
}

const priceDiffers = (detail: string): Refusal => new Refusal('WHMCS_PRICE_DIFFERS', { detail });

/** Sets the quantities that AddOrder did not store. The same values again do no harm. True if there were any. */
async function mendQuantities(whmcs: Whmcs, differences: OptionDifference[]): Promise<boolean> {
  let hasMended = false;
  for (const { service, optionId, sent, stored, offered } of differences) {
    const unit = offered?.choices[0];
    if (stored?.type !== 'quantity' || !unit || !/^\d+$/.test(sent)) continue;
    await whmcs.setQuantities(service.id, { [optionId]: { optionid: unit.id, qty: Number(sent) } });
    hasMended = true;
  }
  return hasMended;
}

/** `missing` are options that the product lacks. They change no price, so staff can add them afterwards. */
async function checkLines(
  whmcs: Whmcs,
  { items }: ApprovedOrder,
  { readServices }: PlacedOrder,
  services: Service[],
) {
  let lines = pairLines(items, services);
  const withOptions = items.filter(({ configOptions }) => Object.keys(configOptions).length > 0);
  const options =
    withOptions.length > 0
      ? await whmcs.listProductOptions(withOptions.map((item) => item.whmcsProductId))
      : [];
  if (await mendQuantities(whmcs, optionDifferences(lines, options)))
    lines = pairLines(items, await readServices());

  const differences = optionDifferences(lines, options);
  const wrong = differences.find(({ stored }) => stored);
  if (wrong) throw incomplete(describeOption(wrong));
  return { lines, missing: differences };
}

/** `whyNot` is set for a code that WHMCS may have been right to drop. One that is plainly valid stops the order. */
async function checkPromo(
  whmcs: Whmcs,
  { promoCode, whmcsClientId, items }: ApprovedOrder,
  orderId: number,
): Promise<{ promotion?: StoredOrder['promotion']; whyNot?: string }> {
  if (!promoCode) return {};
  const [stored, promo] = await Promise.all([
    whmcs.findOrder(orderId),
    whmcs.lookUpPromo(promoCode, whmcsClientId),
  ]);
  if (stored?.promoCode) return { promotion: promo?.promotion ?? 'unknown' };
  const productIds = items.map(({ whmcsProductId }) => whmcsProductId);
  const whyNot = promo
    ? promoProblem(promo, productIds, tokyoDate(Date.now()))
    : 'The API role may not look it up';
  if (whyNot) return { whyNot };
  throw priceDiffers(
    `WHMCS dropped the valid promo code ${promoCode}. Check the promotion's conditions, or clear the code and lower the Order's prices.`,
  );
}

/** Refuses an order that would charge anything but what was shown, and tells staff of the lesser differences. */
export async function checkStoredOrder(
  { whmcs, findings }: Pick<Dependencies<'whmcs'>, 'whmcs' | 'findings'>,
  order: ApprovedOrder,
  placed: PlacedOrder,
): Promise<OrderLine[]> {
  const [services, invoice] = await Promise.all([
    placed.readServices(),
    placed.invoiceId ? whmcs.getInvoice(placed.invoiceId) : undefined,
  ]);
  const { lines, missing } = await checkLines(whmcs, order, placed, services);
  const { promotion, whyNot } = await checkPromo(whmcs, order, placed.orderId);
  const stored = { ...placed, lines, invoice, promotion };
  const differences = priceDifferences(stored);
  if (differences.length > 0) throw priceDiffers(differences.join(' '));

  const tell = (kind: NewFinding['kind'], detail: string): Promise<void> =>
    findings.open({ kind, detail, clientId: order.whmcsClientId, records: { sfOrderId: order.id } });
  if (missing.length > 0)
    await tell('option-not-stored', `The WHMCS order ${missing.map(describeOption).join(', and ')}.`);
  if (whyNot)
    await tell('promo-not-applied', `WHMCS did not apply the code ${order.promoCode ?? ''}. ${whyNot}.`);

  const taxFinding = { kind: 'tax-added-on-top', records: {} } as const;
  if (invoice && addsUnshownTax(stored)) {
    const detail = `Invoice ${invoice.id} has ${inYen(invoice.taxSen)} of tax on top of the prices that were shown.`;
    await findings.open({ ...taxFinding, detail });
  } else if (invoice?.taxSen) await findings.close(taxFinding);
  return lines;
}
