import { allRoutes } from '../../dist/api/routes/index.js';

// Declaring a route uses nothing of its dependencies.
const anything = new Proxy(() => {}, {
  get: (_, name) => (name === Symbol.toPrimitive ? () => 1 : anything),
  apply: () => anything,
});

/** The route table, with no server behind it. */
export const routes = allRoutes(anything);

export const nameOf = ({ method, path }) => `${method} ${path}`;
