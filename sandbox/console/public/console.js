/* global document, Option */

const POLL_MS = 1500;
const TONES = {
  Approved: 'good',
  Reactivate: 'good',
  Activated: 'good',
  Paid: 'good',
  Failed: 'bad',
  Rejected: 'bad',
  Cancelled: 'bad',
};

const byId = (id) => document.getElementById(id);

/** Children are appended as nodes or as plain text, so nothing that a customer typed becomes markup. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

const button = (label, onclick, className = '') => element('button', { onclick, className }, label);
const badge = (text) => text && element('span', { className: `badge ${TONES[text] ?? 'waiting'}` }, text);
const note = (text, className = '') => element('small', { className }, text);
const title = (text) => element('strong', {}, text);
const row = (summary, ...controls) => element('li', {}, element('div', {}, ...summary), ...controls);

function report(problem) {
  Object.assign(byId('problem'), { hidden: !problem, textContent: problem });
}

async function send(method, path, body) {
  try {
    const response = await fetch(`sandbox/${path}`, {
      method,
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    });
    report(response.ok ? '' : (await response.json()).error);
  } catch {
    // The refresh below says so if the sandbox is away.
  }
  await refresh();
}

function orderRow({
  id,
  number,
  customer,
  products,
  total,
  status,
  activation,
  errorCode,
  errorMessage,
  runUrl,
}) {
  const setStatus = (Status) => () => send('PATCH', `salesforce/Order/${id}`, { Status });
  const isNew = status === 'Pending Review' || status === 'Draft';
  const canRetry = activation === 'Failed' && TONES[status] === 'good';
  return row(
    [
      title(`${number} · ${customer}`),
      badge(status),
      activation !== 'Not Started' && badge(activation),
      note(`¥${total.toLocaleString('en')} · ${products.join(', ')}`),
      errorCode && note(`${errorCode}: ${errorMessage ?? ''}`, 'bad'),
    ],
    isNew && button('Approve', setStatus('Approved'), 'primary'),
    // The Flow fires only when the status changes.
    canRetry && button('Approve again', setStatus(status === 'Approved' ? 'Reactivate' : 'Approved')),
    (isNew || canRetry) && button('Reject', setStatus('Rejected')),
    element('a', { href: runUrl, target: '_blank' }, 'Open run'),
  );
}

function customerRow({ id, name, number, email, eligibility, isClient, hasCard }, offeringTypes) {
  const choices = [...new Set([...offeringTypes, 'Ineligible', eligibility])].filter(Boolean);
  const select = element(
    'select',
    {
      ariaLabel: `Internet eligibility of ${name}`,
      onchange: () => send('PATCH', `salesforce/Account/${id}`, { Internet_Eligibility__c: select.value }),
    },
    new Option('No eligibility', ''),
    ...choices.map((type) => new Option(type, type, false, type === eligibility)),
  );
  const toggleCard = () => send(hasCard ? 'DELETE' : 'POST', 'whmcs/pay-methods', { email });
  return row(
    [title(name), !isClient && badge('Not in WHMCS'), note([number, email].filter(Boolean).join(' · '))],
    isClient && button(hasCard ? 'Remove card' : 'Add a card', toggleCard, hasCard ? '' : 'primary'),
    select,
  );
}

const invoiceRow = ({ id, email, status, duedate, amount, lines }) =>
  row([
    title(`${id} · ${email}`),
    badge(status),
    note(`¥${amount.toLocaleString('en')} · due ${duedate}`),
    ...lines.map((line) => note(line)),
  ]);

const htmlView = (src, subject, open) =>
  element(
    'details',
    { open },
    element('summary', {}, 'HTML'),
    element('iframe', { sandbox: '', loading: 'lazy', title: subject, src }),
  );

const mailRow = ({ to, cc, subject, text, htmlUrl, receivedAt }, age) =>
  row([
    title(subject),
    note(`${new Date(receivedAt).toLocaleTimeString()} · to ${to}${cc && ` · cc ${cc}`}`),
    element('pre', {}, text.trim()),
    htmlUrl && htmlView(htmlUrl, subject, age === 0),
  ]);

const faultRow = ({ id, provider, operation, fault, hits, times }) =>
  row(
    [
      title(`${provider} · ${operation === '*' ? 'every call' : operation}`),
      badge(fault),
      note(`Calls hit: ${hits}${times ? ` of ${times}` : ''}`),
    ],
    button(hits === times ? 'Remove' : 'Switch off', () => send('DELETE', `faults/${id}`)),
  );

function switchRow({ name, meaning, strict, isOn }, _index, all) {
  const others = all.filter((other) => other.isOn && other.name !== name).map((other) => other.name);
  const toggle = () => send('PUT', 'profile', { profile: (isOn ? others : [...others, name]).join() });
  return row(
    [title(name), isOn && badge('On'), note(strict ? `${meaning} Part of strict.` : meaning)],
    button(isOn ? 'Switch off' : 'Switch on', toggle),
  );
}

function setUpCron(today) {
  const form = byId('cron');
  form.elements.date.value = today;
  form.onsubmit = (event) => {
    event.preventDefault();
    send('POST', 'whmcs/cron', { date: form.elements.date.value });
  };
}

function setUp({ runsUrl, today, faults, operations }) {
  setUpCron(today);
  const form = byId('new-fault');
  const { provider, operation, fault, times } = form.elements;
  const options = (names) => names.map((name) => new Option(name));
  byId('runs').href = runsUrl;
  provider.replaceChildren(...options(Object.keys(operations)));
  fault.replaceChildren(...options(Object.keys(faults)));
  fault.value = 'refuse';
  provider.onchange = () =>
    operation.replaceChildren(new Option('Every call', '*'), ...options(operations[provider.value]));
  fault.onchange = () => (byId('fault-meaning').textContent = faults[fault.value]);
  provider.onchange();
  fault.onchange();
  form.onsubmit = (event) => {
    event.preventDefault();
    send('POST', 'faults', {
      provider: provider.value,
      operation: operation.value,
      fault: fault.value,
      times: times.valueAsNumber || undefined,
    });
  };
}

const PANELS = {
  setup: setUp,
  orders: (orders) => byId('orders').replaceChildren(...orders.map(orderRow)),
  customers: ({ accounts, offeringTypes }) =>
    byId('customers').replaceChildren(...accounts.map((account) => customerRow(account, offeringTypes))),
  invoices: (invoices) => byId('invoices').replaceChildren(...invoices.map(invoiceRow)),
  inbox: (mails) => byId('inbox').replaceChildren(...mails.map(mailRow)),
  profile: (switches) => byId('profile').replaceChildren(...switches.map(switchRow)),
  faults: (faults) => byId('faults').replaceChildren(...faults.map(faultRow)),
};

const drawn = {};
let isAway = false;

async function refresh() {
  const view = await fetch('sandbox/console')
    .then((response) => (response.ok ? response.json() : undefined))
    .catch(() => undefined);
  if (isAway || !view) report(view ? '' : 'The sandbox is not answering.');
  isAway = !view;
  for (const [name, data] of Object.entries(view ?? {})) {
    // Redrawing an unchanged panel would drop a selection or close an open menu.
    const snapshot = JSON.stringify(data);
    if (snapshot !== drawn[name]) PANELS[name](data);
    drawn[name] = snapshot;
  }
}

await refresh();
setInterval(() => document.hidden || refresh(), POLL_MS);
