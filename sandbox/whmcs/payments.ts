import { read, write, type Actions } from './action.ts';
import { edit, PAYMENT_METHOD, today, type Books } from './books.ts';
import { isVersion9 } from './installation.ts';
import { applyCredit, balanceOf, payInvoice } from './invoices.ts';
import type { Invoice, PayMethod, Transaction } from './records.ts';
import { money, rowOr, WhmcsError, wrapped, type Fields } from './wire.ts';

const isCard = ({ type }: PayMethod): boolean => type.endsWith('CreditCard');

function canPay(books: Books, method: PayMethod, { paymentmethod }: Invoice): boolean {
  const [month, year] = method.expiry_date.split('/');
  if (isCard(method) && `20${year}-${month}` < today(books).slice(0, 7)) return false;
  return (
    paymentmethod === PAYMENT_METHOD &&
    (method.gateway_name === paymentmethod || method.type === 'CreditCard')
  );
}

/** False if the charge failed. */
export function capture(books: Books, unpaid: Invoice): boolean {
  const invoice = edit(books.invoices, unpaid, { lastcaptureattempt: books.now() });
  const method = books.paymethods.find('clientid', invoice.userid).find((one) => canPay(books, one, invoice));
  if (!method || method.answer === 'decline') return false;
  if (method.answer === 'pending') edit(books.invoices, invoice, { status: 'Payment Pending' });
  else payInvoice(books, invoice);
  return true;
}

function decline({ profile }: Books): Fields {
  const warning = 'Invalid payment information was given.';
  if (profile.has('whmcs-decline-as-warning')) return { warning };
  if (profile.has('whmcs-decline-without-result')) return { result: undefined, warning };
  return { result: 'error', message: 'Payment Attempt Failed' };
}

export const transactionToWire = (books: Books, { billingnoteid, ...row }: Transaction): Fields => ({
  ...row,
  amountin: money(row.amountin),
  amountout: money(row.amountout),
  ...(isVersion9(books) && !books.profile.has('whmcs-9-unmarked-notes') && { billingnoteid }),
});

function payMethodToWire(method: PayMethod): Fields {
  const { id, clientid, type, gateway_name, card_last_four, expiry_date } = method;
  const token = JSON.stringify({ customer: `cus_sandbox${clientid}`, method: `pm_sandbox${id}` });
  return {
    id,
    type,
    gateway_name,
    remote_token: type.startsWith('Remote') ? token : '',
    ...(isCard(method)
      ? { description: 'Default Card', card_last_four, expiry_date, card_type: 'Visa' }
      : { description: 'Bank account', bank_name: 'Sandbox Bank' }),
  };
}

export const paymentActions: Actions = {
  GetPayMethods: read((books, params) => {
    if (!params.text('clientid')) throw new WhmcsError('Client ID Is Required');
    const { id } = rowOr(books.clients, params.integer('clientid'), 'Client Not Found');
    return { clientid: String(id), paymethods: books.paymethods.find('clientid', id).map(payMethodToWire) };
  }),

  CapturePayment: write((books, params) => {
    const invoice = books.invoices.get(params.integer('invoiceid') ?? 0);
    if (invoice?.status !== 'Unpaid') throw new WhmcsError('Invoice Not Found or Not Unpaid');
    // A failure is returned and not thrown, so that the attempt stays on record.
    return capture(books, invoice) ? {} : decline(books);
  }),

  ApplyCredit: write((books, params) => {
    const invoice = rowOr(books.invoices, params.integer('invoiceid'), 'Invoice ID Not Found');
    const amount = params.amount('amount') ?? 0;
    if (invoice.status !== 'Unpaid') throw new WhmcsError('Invoice status must be Unpaid to apply credit');
    if (amount > (books.clients.get(invoice.userid)?.credit ?? 0))
      throw new WhmcsError('Amount exceeds customer credit balance');
    if (amount > balanceOf(books, invoice)) throw new WhmcsError('Amount Exceeds Invoice Balance');
    const isPaid = applyCredit(books, invoice, amount).status === 'Paid';
    return { invoiceid: invoice.id, amount: money(amount), invoicepaid: String(isPaid) };
  }),

  GetTransactions: read((books, params) => {
    const [invoice, client, transid] = [
      params.integer('invoiceid'),
      params.integer('clientid'),
      params.text('transid'),
    ];
    const rows = [...books.transactions.values()]
      .filter((row) => (!invoice || row.invoiceid === invoice) && (!client || row.userid === client))
      .filter((row) => !transid || row.transid === transid)
      .map((row) => transactionToWire(books, row));
    return { totalresults: rows.length, transactions: wrapped('transaction', rows) };
  }),
};
