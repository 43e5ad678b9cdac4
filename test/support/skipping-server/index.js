import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { Connection } from '@temporalio/client';
import { SEARCH_ATTRIBUTES } from '../../../dist/workflows/messages.js';
import { installSkippingServer } from './install.js';

const KEYWORD = 2;
const REST_LIMIT_MS = 90_000;

/** Temporal's test server, with one namespace, `default`. Its clock is real time plus an offset that only the caller moves. */
export async function startSkippingServer(port, offset = 0) {
  const child = spawn(await installSkippingServer(), [String(port), String(offset)], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  async function ask(line) {
    child.stdin.write(`${line}\n`);
    const { value, done } = await replies.next();
    if (done) throw new Error("Temporal's test server has stopped.");
    return JSON.parse(value);
  }

  /** Waits until no run has a task or an activity to do. `wakesAt` is when the next timer or retry falls due. */
  async function rest() {
    const { changes, wakesAt = Infinity, busy } = await ask(`rest ${REST_LIMIT_MS}`);
    if (busy.length > 0) throw new Error(`Still at work after ${REST_LIMIT_MS} ms: ${busy.join(', ')}`);
    return { changes, wakesAt };
  }

  await rest();
  const address = `127.0.0.1:${port}`;
  const connection = await Connection.connect({ address });
  await connection.operatorService.addSearchAttributes({
    searchAttributes: Object.fromEntries(Object.values(SEARCH_ATTRIBUTES).map(({ name }) => [name, KEYWORD])),
  });
  await connection.close();

  return {
    address,
    pid: child.pid,
    rest,
    setOffset: (ms) => ask(`offset ${ms}`),
    stop: () => (child.stdin.end(), exited),
  };
}
