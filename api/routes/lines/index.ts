import type { RouteFactory } from '../../route.ts';
import { changeRoutes } from './changes.ts';
import { operationRoutes } from './operations.ts';
import { previewRoutes } from './previews.ts';
import { readRoutes } from './reads.ts';

export const LINE_ROUTES: RouteFactory[] = [readRoutes, previewRoutes, changeRoutes, operationRoutes];
