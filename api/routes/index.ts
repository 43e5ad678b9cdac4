import type { ApiDependencies } from '../context.ts';
import type { Route } from '../route.ts';
import { ACCESS_ROUTES } from './access/index.ts';
import { ACCOUNT_ROUTES } from './account/index.ts';
import { LINE_ROUTES } from './lines/index.ts';
import { docsRoutes } from './operations/docs.ts';
import { OPERATIONS_ROUTES } from './operations/index.ts';
import { ORDER_ROUTES } from './orders/index.ts';

const FACTORIES = [
  ...ACCESS_ROUTES,
  ...ORDER_ROUTES,
  ...ACCOUNT_ROUTES,
  ...LINE_ROUTES,
  ...OPERATIONS_ROUTES,
];

/** The route table. Nothing is served that is not in it. */
export function allRoutes(dependencies: ApiDependencies): Route[] {
  const routes = FACTORIES.flatMap((factory) => factory(dependencies));
  // Express tries routes in order, so the busiest go first.
  const isBusy = ({ path }: Route): boolean => /^\/api\/(public|address)\//.test(path);
  return [...routes.filter(isBusy), ...routes.filter((route) => !isBusy(route)), ...docsRoutes(routes)];
}
