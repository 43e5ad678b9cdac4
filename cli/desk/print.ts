import { tokyoTime } from '../../domain/time.ts';
import type { Report } from './report.ts';

type Cell = string | number | false | null | undefined;

const time = (at: Date): string => tokyoTime(at.getTime());
const yen = (amount: number): string => `¥${amount.toLocaleString('en')}`;

/** Customers wrote some of this text, which must not drive the terminal. */
const row = (...cells: Cell[]): string =>
  cells
    .filter(Boolean)
    .join('  ')
    .replace(/\p{Cc}+/gu, ' ');
const under = (...cells: Cell[]): string => `    ${row(...cells)}`;

function links({
  hasLogin,
  userId,
  name,
  email,
  client,
  account,
  whmcsClientId,
  sfAccountId,
}: Report): string[] {
  const absent = (record: null | undefined, id: Cell): string =>
    id ? `${id}, ${record === null ? 'which is deleted or merged' : 'not read'}` : 'none';
  return [
    row('Login  ', ...(hasLogin ? [email, name, userId] : ['none', email && `for ${email}`, name])),
    row(
      'WHMCS  ',
      ...(client ? [`client ${client.id}`, client.email, client.status] : [absent(client, whmcsClientId)]),
    ),
    row(
      'Account',
      ...(account
        ? [
            account.id,
            account.email,
            account.customerNumber,
            account.whmcsClientId && `names client ${account.whmcsClientId}`,
            account.eligibility && `eligibility ${account.eligibility}`,
          ]
        : [absent(account, sfAccountId)]),
    ),
    ...(hasLogin && client === null
      ? ['Find the client that remains in WHMCS, and run `kaitsu relink` with its id and email.']
      : []),
  ];
}

function sections(report: Report): Record<string, string[] | undefined> {
  const { unread, locks, findings, orders, services, lines, invoices, runs, audit } = report;
  return {
    'Could not be read': unread.length > 0 ? unread.map((problem) => row(problem)) : undefined,
    Links: links(report),
    Locks: locks?.map(({ email, name, until }) => row(name, email, `locked until ${time(until)}`)),
    Findings: findings.flatMap(({ id, kind, detail, advice }) => [row(id, kind, detail), under(advice)]),
    Orders: orders?.map(({ orderNumber, id, orderType, status, activationStatus, errorCode, scheduledAt }) =>
      row(
        orderNumber,
        id,
        orderType,
        status,
        activationStatus,
        errorCode,
        scheduledAt && `for ${time(new Date(scheduledAt))}`,
      ),
    ),
    Services: services?.map(({ id, productName, status, billingCycle, recurringAmount, nextDueDate }) =>
      row(
        id,
        productName,
        status,
        billingCycle,
        recurringAmount > 0 && yen(recurringAmount),
        nextDueDate && `next due ${nextDueDate}`,
      ),
    ),
    Lines: lines.map(({ msisdn, serviceId, sfOrderId, since, until }) =>
      row(
        msisdn,
        serviceId ? `service ${serviceId}` : `claimed by Order ${sfOrderId}`,
        `since ${time(since)}`,
        until && `until ${time(until)}`,
      ),
    ),
    Invoices: invoices?.flatMap(({ invoiceNumber, createdOn, status, amount, items }) => [
      row(invoiceNumber, createdOn, status, yen(amount)),
      ...items.map((item) => under(yen(item.amount), item.description)),
    ]),
    Runs: runs?.flatMap(({ startedAt, type, status, stage, errorCode, details, url }) => [
      row(time(startedAt), type, status, stage, errorCode),
      ...[...details, url].map((text) => under(text)),
    ]),
    Audit: audit.map(({ at, action, ip }) => row(time(at), action, ip)),
  };
}

export const printReport = (report: Report): string =>
  Object.entries(sections(report))
    .flatMap(([title, rows]) => (rows ? [title, ...(rows.length > 0 ? rows : ['none'])].join('\n  ') : []))
    .join('\n\n');
