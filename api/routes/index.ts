import type { ApiDependencies } from '../context.ts';
import type { Route } from '../route.ts';
import { ACCESS_ROUTES } from './access/index.ts';
import { ACCOUNT_ROUTES } from './account/index.ts';
import { LINE_ROUTES } from './lines/index.ts';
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
export const allRoutes = (dependencies: ApiDependencies): Route[] =>
  FACTORIES.flatMap((factory) => factory(dependencies));
