// All that a workflow imports of the runtime. docs/architecture.md explains it.
export { currentRun, withBeforeRetry, withPolicy } from './context.ts';
export { CANCELLED, catchFault, faultOf, onCancel, refusal, toFailure, together } from './failures.ts';
export { showAccount } from './run.ts';
export {
  alert,
  alertMisconfiguration,
  alertOperator,
  alertRefusal,
  inBackground,
  insist,
  ledger,
  proxySteps,
  STEP_LABELS,
  tryOneRound,
} from './step.ts';
export { bindToRun, finishBackgroundWork, historyIsLong, supervise } from './supervise.ts';
export { pollUntil, waitForOperator } from './waits.ts';
