import type { RouteFactory } from '../../route.ts';

export const LINE_ROUTES: RouteFactory[] = [];
