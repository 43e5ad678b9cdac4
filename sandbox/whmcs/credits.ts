import { tokyoNow, tokyoToday } from '../time.ts';
import { edit, nextId, type Books, type Client, type Invoice } from './books.ts';
import { money, read, rowOr, WhmcsError, wrapped, write, type Actions } from './wire.ts';

function bookCredit(books: Books, client: Client, amount: number, description: string, relid = 0): Client {
  const id = nextId(books, 'credits');
  books.credits.put(id, { id, clientid: client.id, date: tokyoToday(), description, amount, relid });
  return edit(books.clients, client, { credit: client.credit + amount });
}

/** Automatic Credit Use: whatever credit the client has goes to a new invoice at once. */
export function applyCredit(books: Books, invoice: Invoice): Invoice {
  const client = rowOr(books.clients, invoice.userid, 'Client ID Not Found');
  const credit = Math.min(client.credit, invoice.total);
  if (credit <= 0) return invoice;
  bookCredit(books, client, -credit, `Credit Applied to Invoice #${invoice.id}`, invoice.id);
  const total = invoice.total - credit;
  return edit(books.invoices, invoice, {
    credit,
    total,
    ...(total === 0 && { status: 'Paid', datepaid: tokyoNow() }),
  });
}

export const creditActions: Actions = {
  AddCredit: write((books, params) => {
    const client = rowOr(books.clients, params.integer('clientid'), 'Client ID Not Found');
    const { amount = '', type = 'add', description = '' } = params.pick(['amount', 'type', 'description']);
    if (Number(amount) === 0) throw new WhmcsError('No Amount Provided');
    if (!/^\d+(\.\d{1,2})?$/.test(amount))
      throw new WhmcsError('Amount must be in decimal format: ### or ###.##');
    if (type !== 'add' && type !== 'remove') throw new WhmcsError('Type can only be add or remove');
    const { credit } = bookCredit(books, client, Number(amount) * (type === 'add' ? 1 : -1), description);
    return { newbalance: money(credit) };
  }),

  GetCredits: read((books, params) => {
    const { id } = rowOr(books.clients, params.integer('clientid'), 'Client ID Not Found');
    const credits = books.credits
      .find('clientid', id)
      .map((credit) => ({ ...credit, amount: money(credit.amount) }));
    return { totalresults: credits.length, clientid: id, credits: wrapped('credit', credits) };
  }),
};
