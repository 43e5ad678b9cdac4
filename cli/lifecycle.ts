import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { CommandError } from './command-error.ts';

/** Resolves at the first request to stop. Later ones are ignored, since npm passes a Ctrl-C on a second time. */
export const stopRequested = (): Promise<void> =>
  new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });

export const portTaken = (port: number, setting: string): string =>
  `Port ${port} is taken. Set ${setting} to a free one.`;

export async function listen(
  app: RequestListener,
  host: string,
  port: number,
  setting: string,
): Promise<Server> {
  // Longer than a load balancer's idle time, so that it is the balancer that closes.
  const server = createServer({ keepAliveTimeout: 65_000 }, app).listen(port, host);
  await once(server, 'listening').catch((error: unknown) => {
    const { code } = error as NodeJS.ErrnoException;
    throw new CommandError(
      code === 'EADDRINUSE'
        ? portTaken(port, setting)
        : `Could not listen on port ${port} (${code}). Check ${setting}, and that HOST is an address of this machine.`,
    );
  });
  return server;
}

/** Lets the requests under way finish, for `graceMs` at most. */
export async function close(server: Server, graceMs: number): Promise<void> {
  const sweeper = setInterval(() => server.closeIdleConnections(), 100);
  const cutOff = setTimeout(() => server.closeAllConnections(), graceMs);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweeper);
  clearTimeout(cutOff);
}
