// Rule 7: where staff or a provider break rules 1 to 5, there is one open finding by the next morning. Where all is
// well, there is none.
import { dayOf } from '../days.js';
import { isBilled } from '../invoices.js';

const RECORDS = ['serviceId', 'msisdn', 'sfOrderId'];

/** Beyond this many days without an invoice, staff should see the arrears before a card is charged. */
const MOST_ARREARS_DAYS = 62;

/** Whether two things are about one record. Where either names none, they need only be about one customer. */
function shareRecord(one, other) {
  const names = [one, other].map((records) => RECORDS.filter((name) => records[name] !== undefined));
  if (names.some(({ length }) => length === 0)) return true;
  return names[0].some((name) => String(one[name]) === String(other[name]));
}

const explains = (cause, { kind, records }) => cause.kinds.includes(kind) && shareRecord(cause, records);

const hasIdleCredit = ({ books }) =>
  books.credit > 0 && !books.services.some((service) => isBilled(service) && service.recurringamount > 0);

/** Whether staff's edits or a long arrears may leave a sum that cannot be worked out. */
function isHardToSettle({ holding, plan, service, serviceIds }, { customer }, day) {
  const history = [...holding.history, ...(plan?.holding.history ?? [])];
  return (
    history.some(({ what }) => what === 'due-date' || what === 'restored') ||
    customer.money.some(({ what }) => what === 'written-off') ||
    customer.breaks.some(
      ({ kinds, serviceId }) => kinds.includes('price-unexplained') && serviceIds.includes(serviceId),
    ) ||
    (service && dayOf(day) - dayOf(service.nextduedate) > MOST_ARREARS_DAYS / 2)
  );
}

/** What staff or a provider have done and not mended, and what follows from the books themselves. */
function causesOf(view, { day }) {
  const { customer, items } = view;
  return [
    ...customer.breaks.filter(({ mendedAt }) => !mendedAt),
    ...(hasIdleCredit(view) ? [{ kinds: ['credit-unused'] }] : []),
    ...items
      .filter((item) => isHardToSettle(item, view, day))
      .map(({ serviceIds }) => ({ kinds: ['change-unsettled'], serviceId: serviceIds.at(-1) })),
  ];
}

/** A finding excuses only a disagreement that it names, and only if it has a cause. */
export function isExcused({ kinds = [], about = {} }, view, morning) {
  const causes = causesOf(view, morning);
  return view.findings.some(
    (finding) => explains({ kinds, ...about }, finding) && causes.some((cause) => explains(cause, finding)),
  );
}

const describe = ({ id, kind, detail }) => `Finding ${id}, ${kind} (${detail})`;

export function* ofCustomer(view, morning) {
  const { customer, findings } = view;
  const causes = causesOf(view, morning);
  for (const finding of findings)
    if (!causes.some((cause) => explains(cause, finding)))
      yield { text: `${describe(finding)} has no cause` };

  for (const cause of causes.filter(({ must }) => must)) {
    const open = findings.filter((finding) => explains(cause, finding));
    if (open.length === 1) continue;
    const text = `The ${cause.action} of ${cause.on} has ${open.length} findings of the kinds ${cause.kinds}`;
    yield { text, evidence: findings.map(describe) };
  }

  // The night's own work may leave credit, which the next night finds.
  const wasIdle = view.memory.hadIdleCredit;
  view.memory.hadIdleCredit = hasIdleCredit(view);
  if (wasIdle && hasIdleCredit(view) && !findings.some(({ kind }) => kind === 'credit-unused'))
    yield {
      text: `Client ${customer.clientId} has credit and no billed service, and no finding asks for a refund`,
    };
}

export function* ofAll({ state, views, findings }) {
  const owned = new Set(views.flatMap((view) => view.findings));
  for (const finding of findings.filter((each) => !owned.has(each)))
    yield { text: `${describe(finding)} is about no customer` };

  const cases = state.salesforce.Case.flatMap(({ Description, Status }) => {
    const id = /This is finding (\d+),/.exec(Description ?? '')?.[1];
    return id ? { id: Number(id), isOpen: Status !== 'Closed' } : [];
  });
  for (const finding of findings) {
    const { length } = cases.filter(({ id }) => id === finding.id);
    if (length !== 1) yield { text: `${describe(finding)} has ${length} Cases` };
  }
  for (const { id } of cases.filter(({ isOpen }) => isOpen))
    if (!findings.some((finding) => finding.id === id))
      yield { text: `Finding ${id} has ended, and its Case is open` };
}

export function* atEndOfAll({ findings }) {
  for (const finding of findings) yield { text: `${describe(finding)} is still open` };
}
