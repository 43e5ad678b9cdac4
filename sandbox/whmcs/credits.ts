import { read, write, type Actions } from './action.ts';
import { edit, nextId, today, type Books } from './books.ts';
import type { Client } from './records.ts';
import { money, rowOr, sum, WhmcsError, wrapped } from './wire.ts';

export function bookCredit(
  books: Books,
  client: Client,
  amount: number,
  description: string,
  relid = 0,
): Client {
  const id = nextId(books, 'credits');
  books.credits.put(id, { id, clientid: client.id, date: today(books), description, amount, relid });
  return edit(books.clients, client, { credit: sum([client.credit, amount]) });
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
