import type { RouteFactory } from '../../route.ts';
import { orderRoutes } from './orders.ts';
import { approvalRoutes } from './approval.ts';

export const ORDER_ROUTES: RouteFactory[] = [orderRoutes, approvalRoutes];
