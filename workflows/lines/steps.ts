// This area's activities, declared once, each with the label that it shows in Web UI.
import type { AssigneeActivities, AssignmentActivities } from '../../activities/lines/assignment.ts';
import type { EarlierBillingActivities } from '../../activities/lines/earlier-billing.ts';
import type { LineActivationActivities } from '../../activities/lines/line-activation.ts';
import type { LineChangeActivities } from '../../activities/lines/line-changes.ts';
import type { LineMailActivities } from '../../activities/lines/mail.ts';
import type { OperationActivities } from '../../activities/lines/operations.ts';
import type {
  CandidateActivities,
  OwnershipActivities,
  ProductKindActivities,
} from '../../activities/lines/ownership.ts';
import type { ServiceActivities } from '../../activities/lines/services.ts';
import type { TopUpBillingActivities } from '../../activities/lines/top-up-billing.ts';
import { proxySteps } from '../runtime/index.ts';

export const portal = proxySteps<OperationActivities>('workflows', {
  hasLine: 'Look the service up in the registry',
  recordTermination: 'Record the termination',
  takeTurn: 'Start the operation that is next',
  operationStatus: "Read the operation's status",
  markPaced: 'Begin the gap before the next change',
  endOperation: "Record the operation's end",
  findLinesDueBefore: 'List the lines with overdue operations',
  noteSuspension: 'Note whether the service is suspended',
});

export const salesforce = proxySteps<ProductKindActivities>('salesforce', {
  listProductKinds: 'Read which products are SIM plans',
});

export const freebit = proxySteps<
  LineActivationActivities & LineChangeActivities & CandidateActivities & AssignmentActivities
>('freebit', {
  queuePortIn: 'Queue the port-in at Freebit',
  requestLine: 'Activate the line at Freebit',
  recordDropped: 'Record that Freebit dropped the activation',
  findLine: 'Read the line at Freebit',
  setUpVoice: 'Set up voice at Freebit',
  readLineBefore: 'Read the line before the change',
  findEffect: 'Look for the change on the line',
  addQuota: 'Add the quota at Freebit',
  changePlan: 'Change the plan at Freebit',
  changeVoice: 'Change the voice options at Freebit',
  changeNetwork: 'Change the network type at Freebit',
  reissueProfile: 'Reissue the eSIM at Freebit',
  cancelAccount: 'Cancel the line at Freebit',
  considerCandidate: 'Check that the line is live and has no other owner',
  registerOwner: 'Register the live line to the service',
});

export const whmcs = proxySteps<
  TopUpBillingActivities &
    ServiceActivities &
    EarlierBillingActivities &
    OwnershipActivities &
    AssigneeActivities
>('whmcs', {
  createTopUpInvoice: 'Create the invoice',
  collectPayment: 'Capture the payment',
  undoTopUpInvoice: 'Undo: cancel the invoice, and credit back what was paid',
  findLineService: 'Read the WHMCS service',
  findCandidate: 'Read which number the WHMCS service names',
  adoptUnlessContested: 'Adopt the line, unless another plan names it',
  findMisfit: 'Check that the change still fits the WHMCS service',
  checkAssignee: 'Check that the WHMCS service can own a line',
  storeAssignedLine: 'Store the line on the WHMCS service',
  storeReissuedLine: 'Store the new eSIM on the WHMCS service',
  endServices: 'End the WHMCS service',
  findLaterInvoices: 'Look for Unpaid invoices for later periods',
  cancelLaterInvoice: 'Cancel an invoice for a later period',
});

export const mail = proxySteps<LineMailActivities>('mail', {
  sendToppedUp: 'Mail the top-up notice',
  sendReissued: 'Mail the reissue notice',
  sendChangeFailed: 'Mail that the change failed',
});
