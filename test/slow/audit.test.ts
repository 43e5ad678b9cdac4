import pLimit from 'p-limit';
import { FINDING_KINDS } from '../../dist/domain/operations/kinds/index.js';
import { caseOf, findingsOf, runAudit, sendHook, startAudit } from '../support/audit.js';
import { kaitsu } from '../support/command.js';
import { ok } from '../support/http.js';
import { APPROVALS_BY_HAND, ordersOn } from '../support/orders.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';
import { withMigratedLine, withoutLogin } from './audit/customers.js';
import { FAULTS, HEALTHY } from './audit/index.js';

const stack = useStack(APPROVALS_BY_HAND);
const { alerts } = ordersOn(stack);

const each = (items, work) => pLimit(8).map(items, work);
const withPeople = (rows) => each(rows, async (row) => ({ ...row, person: await row.customer(stack) }));
const kindsOf = async (person) => (await findingsOf(stack, person)).map(({ kind }) => kind).sort();
const callsTo = async (audit, operation) =>
  (await audit.calls()).filter((call) => call.operation.includes(operation)).length;

/** The kinds that each row has open, by its name. */
const found = async (rows) =>
  Object.fromEntries(await each(rows, async ({ name, person }) => [name, await kindsOf(person)]));
const planted = (rows) => Object.fromEntries(rows.map(({ name, kind = [] }) => [name, [kind].flat().sort()]));
const nothing = (rows) => Object.fromEntries(rows.map(({ name }) => [name, []]));

test('every kind that the audit checks has a fault to plant', () => {
  const checked = Object.keys(FINDING_KINDS).filter((kind) => FINDING_KINDS[kind].check);
  expect(checked.filter((kind) => !FAULTS.some((fault) => [fault.kind].flat().includes(kind)))).toEqual([]);
});

test('a healthy base has no finding, and each planted fault has one until it is mended', async () => {
  const faults = await withPeople(FAULTS);
  const healthy = await withPeople(Object.entries(HEALTHY).map(([name, customer]) => ({ name, customer })));
  const everyone = [...faults, ...healthy];
  const earlier = await stack.db.finding.count();
  await runAudit(stack);
  expect(await found(everyone)).toEqual(nothing(everyone));
  expect(await stack.db.finding.count()).toBe(earlier);

  const lines = async () => (await stack.sandbox.state()).freebit.lines;
  const live = (await lines()).filter(({ state }) => state === 'active');
  expect(await callsTo(await runAudit(stack), 'getDetail')).toBe(live.length);

  await each(faults, ({ plant, person }) => plant(person));
  const [linesBefore, alertsBefore] = [await lines(), (await alerts('DRIFT_FOUND')).length];
  for (const night of [1, 2]) {
    await runAudit(stack);
    expect(await found(everyone)).toEqual(planted(everyone));
    await until(async () => (await alerts('DRIFT_FOUND')).length === alertsBefore + night);
  }
  expect(await lines()).toEqual(linesBefore);
  const opened = await each(faults, async ({ person, names }) => {
    const findings = await findingsOf(stack, person);
    const cases = await Promise.all(findings.map((finding) => caseOf(stack, finding)));
    const text = cases.map(({ Description }) => Description).join();
    for (const words of names?.(person) ?? []) expect(text).toContain(words);
    for (const { kind } of findings) expect(text).toContain(FINDING_KINDS[kind].advice);
    return findings;
  }).then((lists) => lists.flat());
  expect(opened.filter(({ firstSeenAt, lastSeenAt }) => lastSeenAt <= firstSeenAt)).toEqual([]);

  await each(faults, ({ mend, person }) => mend(person));
  await runAudit(stack);
  expect(await found(everyone)).toEqual(nothing(everyone));
  expect(await stack.db.finding.count()).toBe(earlier + opened.length);
  for (const finding of opened) await caseOf(stack, finding, 'Closed');
  const { Case } = (await stack.sandbox.state()).salesforce;
  expect(Case.filter(({ Description }) => Description.includes('This is finding'))).toHaveLength(
    earlier + opened.length,
  );
  expect(await stack.run('open-findings').untilClosed()).toMatchObject({ stage: 'done' });
  expect(await stack.db.auditCopy.count()).toBe(0);
}, 600_000);

test('a hook finds for one customer what the audit would, and closes it when it is mended', async () => {
  const faults = await withPeople(FAULTS.filter(({ hook }) => hook));
  const sendHooks = () => each(faults, async ({ person, hook }) => ok(await sendHook(stack, person, hook)));
  const untilFound = (wanted) => until(async () => (expect(await found(faults)).toEqual(wanted), true));
  await runAudit(stack);
  await each(faults, ({ plant, person }) => plant(person));
  await sendHooks();
  await untilFound(planted(faults));
  await each(faults, ({ mend, person }) => mend(person));
  await sendHooks();
  await untilFound(nothing(faults));
}, 300_000);

test('a line that is restored and terminated a second time is ended again', async () => {
  const person = await withMigratedLine(stack);
  const save = async (status, event) => {
    await person.editService({ status });
    ok(await sendHook(stack, person, event));
  };
  for (const isRestored of [false, true]) {
    if (isRestored) {
      await person.editLine({ state: 'active' });
      await save('Active', 'ServiceActivated');
    }
    await save('Terminated', 'ServiceTerminated');
    await until(async () => (await person.holdings()).lines[0].state !== 'active');
    const query =
      'ExecutionStatus = "Running" AND WorkflowType IN ("checkCustomer", "mobileLine", "terminateLine")';
    await until(async () => (await stack.temporal.workflow.count(query)).count === 0);
  }
  await runAudit(stack);
  expect(await kindsOf(person)).toEqual([]);
});

test('an audit goes on after a crash, and comes back to a line that Freebit did not give', async () => {
  const people = await each([1, 2, 3], () => withMigratedLine(stack, withoutLogin));
  await runAudit(stack);
  const undisturbed = await runAudit(stack);
  await each(people, (person) => person.editService({ status: 'Fraud' }));

  const requestId = 'audit-disturbed';
  const reading = { provider: 'freebit', operation: 'getDetail', requestId, times: 1 };
  await stack.sandbox.fault({ ...reading, fault: '5xx-page' });
  const stall = await stack.sandbox.fault({ ...reading, fault: 'stall', skip: 1 });
  const audit = await startAudit(stack, requestId);
  await until(async () => (await stack.sandbox.faults()).find(({ id }) => id === stall).hits);
  await stack.worker.stop('SIGKILL');
  await stack.sandbox.fault({ ...reading, fault: 'refuse' });
  await stack.startWorker();
  await audit.ended();

  expect(await each(people, kindsOf)).toEqual(people.map(() => ['line-unbilled']));
  expect(await callsTo(audit, 'getDetail')).toBe((await callsTo(undisturbed, 'getDetail')) + 3);
  expect(await callsTo(audit, 'query Order')).toBe(await callsTo(undisturbed, 'query Order'));
  await each(people, (person) => person.editService({ status: 'Active' }));
  await runAudit(stack);
}, 300_000);

test('`kaitsu findings` lists a finding, and one that is dismissed stays so until it recurs', async () => {
  async function findings(...args) {
    const command = kaitsu(['findings', ...args], stack.env);
    return { status: await command.ended, output: command.output };
  }
  const person = await withMigratedLine(stack);
  const auditAs = async (status) => {
    await person.editService({ status });
    await runAudit(stack);
    return findingsOf(stack, person);
  };
  const [finding] = await auditAs('Fraud');
  expect((await findings()).output).toMatch(
    new RegExp(`^${finding.id} +line-unbilled[^]*${person.msisdn}`, 'm'),
  );

  expect(await findings('--dismiss', String(finding.id))).toMatchObject({ status: 0 });
  expect((await caseOf(stack, finding, 'Closed')).Description).toContain('dismissed');
  expect(await auditAs('Fraud')).toMatchObject([{ id: finding.id, status: 'dismissed' }]);
  expect(await findings()).toEqual({ status: 0, output: expect.not.stringContaining(person.msisdn) });
  expect(await findings('--dismiss', '99999')).toEqual({
    status: 1,
    output: 'NOT_FOUND: No finding has this id.\n',
  });

  expect(await auditAs('Active')).toEqual([]);
  expect(await auditAs('Fraud')).toMatchObject([{ status: 'open' }]);
  await auditAs('Active');
}, 300_000);
