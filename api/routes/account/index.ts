import type { RouteFactory } from '../../route.ts';
import { billingRoutes } from './billing.ts';

export const ACCOUNT_ROUTES: RouteFactory[] = [billingRoutes];
