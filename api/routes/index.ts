import type { ApiDependencies } from '../context.ts';
import type { Route } from '../route.ts';
import { approvalRoutes } from './approval.ts';
import { billingRoutes } from './billing.ts';
import { healthRoutes } from './health.ts';
import { orderRoutes } from './orders.ts';
import { signupRoutes } from './signup.ts';
import { verificationRoutes } from './verification.ts';

const AREAS = [
  verificationRoutes,
  signupRoutes,
  // Orders
  orderRoutes,
  approvalRoutes,
  // Account
  billingRoutes,
  // Operations
  healthRoutes,
];

/** The route table. Nothing is served that is not in it. */
export const allRoutes = (dependencies: ApiDependencies): Route[] =>
  AREAS.flatMap((area) => area(dependencies));
