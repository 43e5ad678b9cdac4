// Rule 3: the customer pays the price that was shown, tax included, for the time served, to the yen.
import { billOf, unpaidCreditOf } from '../bill.js';
import { describeInvoice, isBilled } from '../invoices.js';
import { costOf, inYen } from '../money.js';

function* checkRenewalPrice({ holding, name, service, product, price, isRunning }, { tax }) {
  if (holding.kind === 'fee' || !isRunning || !isBilled(service)) return;
  const about = { serviceId: service.id };
  const renewsAt = costOf(service.recurringamount, tax);
  if (renewsAt !== price) {
    const text = `${name} renews at ${inYen(renewsAt)}, and its price is ${inYen(price)}`;
    yield { text, about, kinds: ['price-unexplained'] };
  }
  if (product && service.pid !== product.pid)
    yield { text: `${name} is billed as ${service.name}`, about, kinds: ['plan-apart'] };
}

/** Under inclusive tax an untaxed line costs the same, and its invoice understates the tax. */
function* checkTax({ books }) {
  for (const invoice of books.invoices)
    if (invoice.items.some(({ taxed, description }) => !taxed && description !== 'Settled by hand'))
      yield { text: `Invoice ${invoice.id} has a line with no tax`, evidence: [describeInvoice(invoice)] };
}

const statementOf = ({ books, customer }, { parts, expected, found }) => [
  `Expected ${inYen(expected)}:`,
  ...parts.map(({ amount, text }) => `  ${inYen(amount)} ${text}`),
  `Found ${inYen(found)}, counting open invoices, and less ${inYen(books.credit)} of credit:`,
  ...[
    ...books.invoices.map(describeInvoice),
    ...books.credits
      .filter(({ description }) => !description.startsWith('Credit Applied'))
      .map(({ date, amount, description }) => `${date} credit ¥${amount}: ${description}`),
    ...customer.money
      .filter(({ amount }) => amount)
      .map(({ on, what, amount }) => `${on} ${what} ¥${amount}`),
  ]
    .sort()
    .map((row) => `  ${row}`),
];

export function* ofCustomer(view) {
  for (const item of view.items) yield* checkRenewalPrice(item, view);
  yield* checkTax(view);

  const bill = (view.unchanged.bill ??= billOf(view));
  const excess = bill.found - bill.expected;
  if (Math.abs(excess) <= bill.leeway) return;
  yield {
    text: `The bill is ${inYen(Math.abs(excess))} too ${excess > 0 ? 'high' : 'low'}`,
    evidence: statementOf(view, bill),
    about: { clientId: view.customer.clientId },
    // Only these leave a sum for staff to settle.
    kinds: [
      'change-unsettled',
      'price-unexplained',
      ...(unpaidCreditOf(view, bill) ? ['credit-unused'] : []),
    ],
  };
}
