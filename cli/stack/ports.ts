import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { CommandError } from '../command-error.ts';
import { portTaken } from '../lifecycle.ts';

export function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}

/** Checks every port before anything starts. `patienceMs` allows for an earlier stack that is still stopping. */
export async function requireFreePorts(
  portsBySetting: Record<string, number>,
  patienceMs: number,
): Promise<void> {
  const ports = Object.entries(portsBySetting);
  const limit = Date.now() + patienceMs;
  for (;;) {
    const problems: string[] = [];
    for (const [index, [setting, port]] of ports.entries()) {
      const isRepeated = ports.slice(0, index).some(([, other]) => other === port);
      if (isRepeated || !(await isFree(port))) problems.push(portTaken(port, setting));
    }
    if (problems.length === 0) return;
    if (Date.now() >= limit) throw new CommandError(problems.join('\n'));
    await sleep(100);
  }
}
