// Keeps a long-lived process from waiting on a connection to Temporal that is open but carries nothing.
import { setTimeout as sleep } from 'node:timers/promises';
import { Channel, type ChannelCredentials, type ChannelInterface, type ChannelOptions } from '@grpc/grpc-js';
import { isGrpcDeadlineError, type ConnectionLike } from '@temporalio/client';
import { SECOND } from '../domain/time.ts';

const PROBE_EVERY = 2 * SECOND;
const PROBE_DEADLINE = 3 * SECOND;

/** Makes a cheap call every two seconds, until `closed`. */
export async function keepProbing(
  connection: ConnectionLike,
  closed: AbortSignal,
  onSilence?: () => void,
): Promise<void> {
  const probe = (): Promise<unknown> =>
    connection.withDeadline(Date.now() + PROBE_DEADLINE, () => connection.workflowService.getSystemInfo({}));
  while (!closed.aborted) {
    await probe().catch((error: unknown) => {
      if (isGrpcDeadlineError(error) && !closed.aborted) onSilence?.();
    });
    await sleep(PROBE_EVERY, undefined, { ref: false });
  }
}

/** grpc-js waits for ever for a handshake that gets no answer, and only a new channel makes it connect again. */
export class ReplaceableChannel implements ChannelInterface {
  private readonly closing = new AbortController();
  readonly closed = this.closing.signal;
  private current: Channel;

  constructor(
    private readonly address: string,
    private readonly credentials: ChannelCredentials,
    private readonly options: ChannelOptions,
  ) {
    this.current = this.open();
  }

  /** Calls that were waiting for a connection fail as unavailable, and so are retried on the new one. */
  replace(): void {
    const old = this.current;
    this.current = this.open();
    old.close();
  }

  close(): void {
    this.closing.abort();
    this.current.close();
  }

  createCall: Channel['createCall'] = (...call) => this.current.createCall(...call);
  getTarget: Channel['getTarget'] = () => this.current.getTarget();
  getChannelzRef: Channel['getChannelzRef'] = () => this.current.getChannelzRef();
  getConnectivityState: Channel['getConnectivityState'] = (connect) =>
    this.current.getConnectivityState(connect);
  watchConnectivityState: Channel['watchConnectivityState'] = (...watch) =>
    this.current.watchConnectivityState(...watch);

  /** With the shared pool, a new channel would take over the old one's connection. */
  private open(): Channel {
    return new Channel(this.address, this.credentials, {
      ...this.options,
      'grpc.use_local_subchannel_pool': 1,
    });
  }
}
