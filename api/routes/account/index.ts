import type { RouteFactory } from '../../route.ts';
import { billingRoutes } from './billing.ts';
import { catalogRoutes } from './catalog.ts';
import { eligibilityRoutes } from './eligibility.ts';
import { emailRoutes } from './email.ts';
import { idCheckRoutes } from './id-check.ts';
import { postcodeRoutes } from './postcodes.ts';
import { profileRoutes } from './profile.ts';
import { subscriptionRoutes } from './subscriptions.ts';
import { supportRoutes } from './support.ts';
import { whmcsWebhookRoutes } from './whmcs-webhook.ts';

export const ACCOUNT_ROUTES: RouteFactory[] = [
  postcodeRoutes,
  catalogRoutes,
  eligibilityRoutes,
  profileRoutes,
  emailRoutes,
  idCheckRoutes,
  billingRoutes,
  subscriptionRoutes,
  supportRoutes,
  whmcsWebhookRoutes,
];
