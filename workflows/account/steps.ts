// This area's activities, declared once, each with the label that it shows in Web UI.
import type { AddressActivities } from '../../activities/account/address.ts';
import type { CaseReplyActivities } from '../../activities/account/case-replies.ts';
import type { EmailMailActivities, LoginEmailActivities } from '../../activities/account/email-in-portal.ts';
import type {
  AccountEmailActivities,
  ClientEmailActivities,
} from '../../activities/account/email-in-providers.ts';
import type { IdCheckActivities, IdUploadActivities } from '../../activities/account/id-check.ts';
import type {
  AccountProfileActivities,
  ClientProfileActivities,
  LoginProfileActivities,
} from '../../activities/account/profile.ts';
import type { CustomerRequestActivities } from '../../activities/account/requests.ts';
import type { SignInActivities } from '../../activities/account/sign-ins.ts';
import { proxySteps } from '../runtime/index.ts';

export const portal = proxySteps<LoginProfileActivities & LoginEmailActivities & IdUploadActivities>(
  'workflows',
  {
    writeLoginProfile: 'Write the profile to the portal user',
    reserveEmail: 'Check that no user or signup has the new email',
    setLoginEmail: 'Give the portal user the new email, and end their other sessions',
    discardIdUploads: 'Delete the uploaded file from Postgres',
  },
);

export const salesforce = proxySteps<
  CustomerRequestActivities &
    AccountProfileActivities &
    AccountEmailActivities &
    CaseReplyActivities &
    IdCheckActivities &
    SignInActivities
>('salesforce', {
  clearEligibility: "Clear the Account's eligibility",
  findOpenRequest: 'Look for an open Case that asks the same',
  writeAccountDetails: "Write the customer's details to the Account",
  checkEmailInSalesforce: 'Check that no other Account has the new email',
  setAccountEmail: 'Give the Account the new email',
  restoreAccountEmail: "Undo: put the Account's email back",
  addCaseReply: "Add the customer's comment to the Case",
  attachIdFile: 'Attach the identity document to the Account',
  markIdSubmitted: "Set the Account's ID status to Submitted",
  copySignInsAfter: 'Copy up to 200 last sign-ins to their Accounts',
});

export const whmcs = proxySteps<AddressActivities & ClientProfileActivities & ClientEmailActivities>(
  'whmcs',
  {
    writeAddress: 'Write the address to WHMCS',
    writeClientProfile: 'Write the profile to WHMCS',
    readClientDetails: "Read the WHMCS client's details",
    checkEmailInWhmcs: 'Check that no other WHMCS client or user has the new email',
    setClientEmail: 'Give the WHMCS client the new email',
    restoreClientEmail: "Undo: put the WHMCS client's email back",
    setOwnerEmail: "Give the client's WHMCS user the new email",
    restoreOwnerEmail: "Undo: put the WHMCS user's email back",
  },
);

export const mail = proxySteps<EmailMailActivities>('mail', {
  sendEmailChangeCode: 'Mail a code to the new address',
  sendEmailNotice: 'Mail the old address that the email was changed',
});
