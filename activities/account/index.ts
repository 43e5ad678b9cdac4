import type { ActivityFactories } from '../dependencies.ts';
import { addressActivities } from './address.ts';
import { caseReplyActivities } from './case-replies.ts';
import { emailMailActivities, loginEmailActivities } from './email-in-portal.ts';
import { accountEmailActivities, clientEmailActivities } from './email-in-providers.ts';
import { idCheckActivities, idUploadActivities } from './id-check.ts';
import { accountProfileActivities, clientProfileActivities, loginProfileActivities } from './profile.ts';
import { customerRequestActivities } from './requests.ts';
import { signInActivities } from './sign-ins.ts';

export const ACCOUNT_ACTIVITIES: ActivityFactories = {
  workflows: [loginProfileActivities, loginEmailActivities, idUploadActivities],
  salesforce: [
    customerRequestActivities,
    accountProfileActivities,
    accountEmailActivities,
    caseReplyActivities,
    idCheckActivities,
    signInActivities,
  ],
  whmcs: [addressActivities, clientProfileActivities, clientEmailActivities],
  mail: [emailMailActivities],
};
