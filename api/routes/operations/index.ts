import type { RouteFactory } from '../../route.ts';
import { healthRoutes } from './health.ts';

export const OPERATIONS_ROUTES: RouteFactory[] = [healthRoutes];
