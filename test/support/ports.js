import { randomInt } from 'node:crypto';
import { isFree } from '../../dist/cli/stack/ports.js';
import { dev } from '../../dist/cli/settings/schema.js';

// Below the range from which the system picks ports for outgoing connections, which could take one of ours.
const FIRST = 10_000;
const LAST = 32_000;
let next = randomInt(FIRST, LAST);

export async function freePort() {
  for (;;) {
    const port = (next = next < LAST ? next + 1 : FIRST);
    if (await isFree(port)) return port;
  }
}

/** A free port for every port setting of `kaitsu dev`. */
export async function freePorts() {
  const ports = {};
  for (const name of Object.keys(dev.shape).filter((setting) => setting.endsWith('PORT')))
    ports[name] = String(await freePort());
  return ports;
}
