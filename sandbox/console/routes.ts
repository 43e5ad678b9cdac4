import { fileURLToPath } from 'node:url';
import express, { Router } from 'express';
import { FAULTS, type FaultBoard } from '../faults/board.ts';
import type { Inbox } from '../mail.ts';
import type { SandboxOptions } from '../options.ts';
import type { Profile } from '../profile.ts';
import type { Org } from '../salesforce/org.ts';
import type { SObject } from '../salesforce/schema.ts';
import { usualWord } from '../salesforce/words.ts';
import type { Table } from '../store.ts';
import { today, type Books } from '../whmcs/books.ts';
import type { Invoice } from '../whmcs/records.ts';

const ROWS_SHOWN = 30;
const PUBLIC_FOLDER = fileURLToPath(new URL('public', import.meta.url));
/** Anyone can send the relay a mail, so its HTML runs no script, loads nothing and has no origin. */
const MAIL_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

interface Sources {
  org: Org;
  books: Books;
  inbox: Inbox;
  board: FaultBoard;
  profile: Profile;
}

const newest = <Row>(table: Table<Row>): Row[] => [...table.values()].slice(-ROWS_SHOWN).reverse();

function orderRow(org: Org, order: SObject, { temporalUiUrl, namespace }: SandboxOptions): object {
  const items = org.table('OrderItem').find('OrderId', order.Id);
  return {
    id: order.Id,
    number: order.OrderNumber,
    customer: org.find('Account', order.AccountId)?.Name,
    products: items.map(({ Product2Id }) => org.find('Product2', Product2Id)?.Name),
    total: order.TotalAmount,
    status: usualWord('Order', 'Status', order.Status),
    activation: usualWord('Order', 'Activation_Status__c', order.Activation_Status__c),
    errorCode: order.Activation_Error_Code__c,
    errorMessage: order.Activation_Error_Message__c,
    runUrl: `${temporalUiUrl}/namespaces/${namespace}/workflows/order-${order.Id}`,
  };
}

function customerRow(books: Books, account: SObject): object {
  const [client] = books.clients.find('email', String(account.PersonEmail));
  return {
    id: account.Id,
    name: account.Name,
    number: account.Customer_Number__c,
    email: account.PersonEmail,
    eligibility: account.Internet_Eligibility__c,
    isClient: client !== undefined,
    hasCard: client !== undefined && books.paymethods.find('clientid', client.id).length > 0,
  };
}

const invoiceRow = (
  books: Books,
  { id, userid, status, duedate, subtotal, tax, items }: Invoice,
): object => ({
  id,
  email: books.clients.get(userid)?.email,
  status,
  duedate,
  amount: subtotal + tax,
  lines: items.map(({ description }) => description),
});

function offeringTypes(org: Org): unknown[] {
  const types = Array.from(org.table('Product2').values(), (product) => product.Internet_Offering_Type__c);
  return [...new Set(types)].filter(Boolean);
}

/** The page for staff. It polls only the newest records, so it can stay open during a benchmark. */
export function consoleRoutes(
  { org, books, inbox, board, profile }: Sources,
  options: SandboxOptions,
): Router {
  return Router()
    .get('/sandbox/console', (_request, response) => {
      response.json({
        setup: {
          runsUrl: `${options.temporalUiUrl}/namespaces/${options.namespace}/workflows`,
          today: today(books),
          faults: FAULTS,
          operations: board.operations,
        },
        orders: newest(org.table('Order')).map((order) => orderRow(org, order, options)),
        customers: {
          accounts: newest(org.table('Account')).map((account) => customerRow(books, account)),
          offeringTypes: offeringTypes(org),
        },
        invoices: newest(books.invoices).map((invoice) => invoiceRow(books, invoice)),
        inbox: newest(inbox).map(({ html, ...mail }, age) => ({
          ...mail,
          htmlUrl: html && `sandbox/console/mail/${inbox.size - age}`,
        })),
        faults: board.list(),
        profile: profile.list(),
      });
    })
    .get('/sandbox/console/mail/:id', (request, response) => {
      const html = inbox.get(Number(request.params.id))?.html;
      if (html) response.set('Content-Security-Policy', MAIL_POLICY).type('html').send(html);
      else response.status(404).json({ error: 'There is no such mail, or it has no HTML.' });
    })
    .use(
      express.static(PUBLIC_FOLDER, {
        setHeaders: (response) =>
          response.setHeader('Content-Security-Policy', "default-src 'self'; img-src data:"),
      }),
    );
}
