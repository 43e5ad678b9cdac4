import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import proto from '@temporalio/proto';
import { until } from '../support/until.js';

const { EventType } = proto.temporal.api.enums.v1;

const WAITING_STAGES = ['needs-operator', 'awaiting-approval', 'scheduled', 'awaiting-payment-method'];
/** Made once per process, for whoever comes first, so they are no step of a flow. */
export const START_UP_CALLS = [
  'token',
  '/authOem/',
  'query RecordType',
  'describe Account',
  'describe Order',
  'describe Case',
];
const PATIENCE_MS = 150_000;
const MAX_MENDS = 4;

/** One person going through one flow. */
export class Trial {
  constructor(stack, watcher, flow, person) {
    Object.assign(this, { stack, watcher, flow, person, earlier: [], callsBefore: 0 });
  }

  static async prepare(stack, watcher, flow) {
    const person = await flow.prepare(stack);
    const trial = new Trial(stack, watcher, flow, person);
    trial.earlier = (await trial.rest()).filter(({ isOpen }) => !isOpen).map(({ runId }) => runId);
    trial.callsBefore = (await person.calls()).length;
    return trial;
  }

  /** Resolves at the answer, or when a run needs an operator, since the request would then be repeated for ever. */
  async start() {
    let isAnswered = false;
    const answered = Promise.resolve(this.flow.start(this.stack, this.person)).finally(
      () => (isAnswered = true),
    );
    const isStuck = async () =>
      (await this.runs()).some(({ isOpen, stage }) => isOpen && stage === 'needs-operator');
    await Promise.race([
      answered,
      sleep(10_000, undefined, { ref: false }).then(() => until(() => isAnswered || isStuck(), PATIENCE_MS)),
    ]);
  }

  /** Sets the flow up to fail, so that it undoes itself. */
  doom() {
    const { arrange, ...fault } = this.flow.undoneBy;
    // A cause of its own, in letters since numbers do not count, so that no other trial's alert stands in for this one's.
    const message = `Refused for ${this.person.requestId.replace(/\d/g, (digit) => 'ghijklmnop'[digit])}`;
    // Salesforce's refusals are told apart by their codes.
    const code = fault.provider === 'salesforce' ? message.toUpperCase().replace(/\W/g, '_') : undefined;
    return arrange ? arrange(this.stack, this.person) : this.person.fault({ message, code, ...fault });
  }

  /** The flow's provider calls so far. `skip` says which of several like it each one is. */
  async calls() {
    const calls = (await this.person.calls())
      .slice(this.callsBefore)
      .filter(({ operation }) => ![...START_UP_CALLS, ...(this.flow.cachedCalls ?? [])].includes(operation));
    return calls.map(({ provider, operation, writes }, index) => ({
      provider,
      operation,
      writes,
      skip: calls.slice(0, index).filter((call) => call.provider === provider && call.operation === operation)
        .length,
    }));
  }

  async runs() {
    // A verification outlives its code's use only by a timer, and makes nothing.
    const isBystander = (run) => run.type === 'verification' || this.flow.isBystander?.(run);
    return (await this.watcher.runsOf(this.person)).filter(
      (run) => !this.earlier.includes(run.runId) && !isBystander(run),
    );
  }

  /** Waits until every run has ended or is waiting for a person, with no signal left unread. */
  rest() {
    const isWaiting = async ({ workflowId, runId }) => {
      const { raw, searchAttributes } = await this.stack.temporal.workflow
        .getHandle(workflowId, runId)
        .describe();
      return (
        WAITING_STAGES.includes(searchAttributes.Stage?.[0]) &&
        !raw.pendingWorkflowTask &&
        raw.pendingActivities.length === 0
      );
    };
    return until(async () => {
      const runs = await this.runs();
      const open = runs.filter(({ isOpen }) => isOpen);
      if (!open.every(({ stage }) => WAITING_STAGES.includes(stage)))
        throw new Error(`Still at work: ${JSON.stringify(open)}`);
      return (await Promise.all(open.map(isWaiting))).every(Boolean) && runs;
    }, PATIENCE_MS);
  }

  async inspect() {
    const stuck = (await this.rest()).filter(({ isOpen, stage }) => isOpen && stage === 'needs-operator');
    const held = await this.person.holdings();
    const problems = (await this.flow.judge(held, this.person, stuck.length > 0)).filter(Boolean);
    return { stuck, problems, isDone: await this.flow.isDone(held, this.person) };
  }

  /** The index of runs lags, so a problem counts only if it is still there a moment later. */
  async verdict() {
    const first = await this.inspect();
    return first.problems.length > 0 || !first.isDone ? sleep(1000).then(() => this.inspect()) : first;
  }

  /** Judges the outcome. Then mends as an operator and a customer would, judging each time, until the flow is done. */
  async judgeAndMend() {
    for (let mends = 0; ; mends++) {
      const { stuck, problems, isDone } = await this.verdict();
      if (problems.length > 0 || (isDone && stuck.length === 0)) return problems;
      if (mends === MAX_MENDS) return ['neither an operator nor a new request could finish it'];
      await this.person.clearFaults();
      if (stuck.length === 0) await this.start();
      for (const { workflowId } of stuck) await this.operate(this.stack.run(workflowId));
    }
  }

  async operate(run) {
    if (!(await run.details()).includes('`resolve` with')) return run.signal('retry');
    // Asking a provider takes a person longer than a late write takes to land.
    await sleep(Number(this.stack.env.PROVIDER_SETTLE_MS));
    return run.signal('resolve', await this.flow.resolution(await this.person.holdings(), this.person));
  }

  async untilHit(faultId) {
    await until(
      async () => (await this.stack.sandbox.faults()).find(({ id }) => id === faultId)?.hits > 0,
      PATIENCE_MS,
    );
  }

  /** A call that the API itself makes comes before any run, and may end the request with none. */
  async eachOpenRun(act, answered) {
    let isAnswered = false;
    answered.finally(() => (isAnswered = true)).catch(() => undefined);
    const runs = await until(() => this.runs().then((found) => (found.length > 0 || isAnswered) && found));
    const handles = runs
      .filter(({ isOpen }) => isOpen)
      .map(({ workflowId }) => this.stack.temporal.workflow.getHandle(workflowId));
    await Promise.all(
      handles.map((handle) =>
        act(handle).catch((error) => error.name === 'WorkflowNotFoundError' || Promise.reject(error)),
      ),
    );
  }

  /** Every workflow task of the flow's runs, as a point to reset to. */
  async resetPoints() {
    const points = [];
    for (const { workflowId, runId } of (await this.runs()).sort((a, b) => a.type.localeCompare(b.type))) {
      const { events } = await this.stack.temporal.workflow.getHandle(workflowId, runId).fetchHistory();
      const tasks = events.filter(
        ({ eventType }) => eventType === EventType.EVENT_TYPE_WORKFLOW_TASK_COMPLETED,
      );
      points.push(
        ...tasks.map(({ eventId }) => ({
          workflowExecution: { workflowId, runId },
          workflowTaskFinishEventId: eventId,
        })),
      );
    }
    return points;
  }

  async reset(point) {
    const { workflowService, options } = this.stack.temporal;
    const request = {
      ...point,
      namespace: options.namespace,
      reason: 'Fault matrix',
      requestId: randomUUID(),
    };
    const { runId } = await workflowService.resetWorkflowExecution(request);
    await until(async () => (await this.runs()).some((run) => run.runId === runId));
  }
}
