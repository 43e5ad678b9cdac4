// Runs schemathesis, which must be on PATH, against a local stack. docs/api.md describes the method.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newCustomer, placeOrder, VPN_CART } from './support/customers.js';
import { seedLine } from './support/lines.js';
import { startServices } from './support/services.js';
import { startStack } from './support/stack.js';

const CHECKS = [
  'not_a_server_error',
  'status_code_conformance',
  'content_type_conformance',
  'response_headers_conformance',
  'response_schema_conformance',
  'ignored_auth',
];
/** These end the session, so they go last. */
const SIGN_OUT = 'logout|password';

const services = await startServices();
const stack = await startStack({}, services.shared);
const person = await newCustomer(stack);
const user = await stack.store.users.findByEmail(person.email);
const { serviceId } = await seedLine(stack.sandbox, user.whmcsClientId, { eid: person.eid });
const { sfOrderId } = await placeOrder(stack, person, VPN_CART);

// Real ids, so that the requests get past the 404.
const cwd = stack.settings.DATA_DIR;
writeFileSync(
  join(cwd, 'schemathesis.toml'),
  `[parameters]\n"path.id" = "${serviceId}"\n"path.sfOrderId" = "${sfOrderId}"\n`,
);

async function fuzz(...paths) {
  const { accessToken } = await stack.store.sessions.open(user.id);
  const args = [
    ...['run', `${stack.api.url}/openapi.json`, '--header', `Authorization: Bearer ${accessToken}`],
    ...['--checks', CHECKS.join(), '--phases', 'examples,coverage,fuzzing', '--max-examples', '50'],
    // The event stream never ends.
    ...['--seed', '1', '--exclude-path', '/api/orders/{sfOrderId}/events', ...paths],
  ];
  const [status] = await once(spawn('schemathesis', args, { cwd, stdio: 'inherit' }), 'exit');
  return status;
}

const statuses = [await fuzz('--exclude-path-regex', SIGN_OUT), await fuzz('--include-path-regex', SIGN_OUT)];
await stack.stop();
await services.stop();
process.exit(Math.max(...statuses));
