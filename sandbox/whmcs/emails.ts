import { write, type Actions } from './action.ts';
import type { Books } from './books.ts';
import { balanceOf } from './invoices.ts';
import type { Invoice } from './records.ts';
import { rowOr, WhmcsError } from './wire.ts';

const yen = (amount: number): string => `¥${amount.toLocaleString('en')}`;

export function mailInvoice(books: Books, invoice: Invoice): void {
  books.inbox.put(books.inbox.size + 1, {
    to: rowOr(books.clients, invoice.userid, 'Client ID Not Found').email,
    cc: '',
    subject: 'Customer Invoice',
    text: [
      `Invoice #${invoice.id}`,
      ...invoice.items.map(({ description, amount }) => `${description} ${yen(amount)}`),
      `Amount due: ${yen(balanceOf(books, invoice))}`,
      `Due date: ${invoice.duedate}`,
    ].join('\n'),
    receivedAt: new Date(`${books.now()}+09:00`).toISOString(),
  });
}

export const emailActions: Actions = {
  SendEmail: write((books, params) => {
    if (!['Invoice Created', 'Credit Card Invoice Created'].includes(params.text('messagename') ?? ''))
      throw new WhmcsError('Email Template not found');
    mailInvoice(books, rowOr(books.invoices, params.integer('id'), 'A related ID is required'));
    return {};
  }),
};
