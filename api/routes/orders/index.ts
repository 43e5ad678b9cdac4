import type { RouteFactory } from '../../route.ts';
import { approvalRoutes } from './approval.ts';
import { orderEventRoutes } from './events.ts';
import { orderRoutes } from './orders.ts';
import { previewRoutes } from './preview.ts';

export const ORDER_ROUTES: RouteFactory[] = [orderRoutes, previewRoutes, orderEventRoutes, approvalRoutes];
