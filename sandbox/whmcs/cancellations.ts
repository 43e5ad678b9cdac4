import { paged, read, write, type Actions } from './action.ts';
import { edit, nextId, type Books } from './books.ts';
import { cancelInvoice, withItems } from './invoices.ts';
import type { CancelRequest, Service } from './records.ts';
import { rowOr, WhmcsError } from './wire.ts';

/** Also cancels the service's Unpaid invoice, or takes its line off a shared one. */
export function requestCancellation(
  books: Books,
  service: Service,
  type?: string,
  reason = '',
): CancelRequest {
  if (books.cancelrequests.find('relid', service.id).length > 0)
    throw new WhmcsError('Existing Cancellation Request Exists');
  for (const invoice of books.invoices.find('userid', service.clientid)) {
    const items = invoice.items.filter(
      (item) => !(item.type.endsWith('Hosting') && item.relid === service.id),
    );
    if (invoice.status !== 'Unpaid' || items.length === invoice.items.length) continue;
    if (items.length === 0) cancelInvoice(books, invoice);
    else edit(books.invoices, invoice, withItems(books, { ...invoice, items }, []));
  }
  const id = nextId(books, 'cancelrequests');
  return books.cancelrequests.put(id, {
    id,
    userid: service.clientid,
    relid: service.id,
    date: books.now(),
    type: type === 'Immediate' ? type : 'End of Billing Period',
    reason,
  });
}

export const cancellationActions: Actions = {
  AddCancelRequest: write((books, params) => {
    const service = rowOr(books.services, params.integer('serviceid'), 'Service ID Not Found');
    requestCancellation(books, service, params.text('type'), params.text('reason'));
    return { serviceid: String(service.id), userid: String(service.clientid) };
  }),

  GetCancelledPackages: read((books, params) =>
    paged(params, 'package', [...books.cancelrequests.values()], ({ id, date, relid, reason, type }) => ({
      id,
      date,
      relid,
      reason,
      type,
    })),
  ),
};
