import { randomUUID } from 'node:crypto';
import type { ServerDuplexStream } from '@grpc/grpc-js';
import { statusOf, type Failure } from './errors.ts';
import type { Entry, Topic } from './topic.ts';

export interface Fetch {
  topic: string;
  preset: number;
  after: Buffer;
  credit: number;
}

export type Stream = ServerDuplexStream<
  Fetch,
  { entries: Entry[]; latest: Buffer; rpcId: string; credit: number }
>;

const MAX_CREDIT = 100;

/** One open `Subscribe` stream. It sends no more events than were asked for. */
export class Subscription {
  readonly id = randomUUID();
  delivered = 0;
  /** The stream stays open, and nothing more comes. */
  isSilent = false;
  private credit = 0;
  private readonly keepAlive: NodeJS.Timeout;

  constructor(
    private readonly stream: Stream,
    readonly topicName: string,
    private readonly topic: Topic,
    private position: number,
    keepAliveMs: number,
  ) {
    this.keepAlive = setInterval(() => this.send([]), keepAliveMs);
    topic.on('published', this.deliver);
  }

  request(credit: number): void {
    if (credit <= 0) return this.fail('credit');
    this.credit = Math.min(this.credit + credit, MAX_CREDIT);
    this.deliver();
  }

  fail(failure: Failure): void {
    this.close();
    this.stream.emit('error', statusOf(failure));
  }

  close(): void {
    this.isSilent = true;
    clearInterval(this.keepAlive);
    this.topic.off('published', this.deliver);
  }

  private readonly deliver = (): void => {
    if (this.position < this.topic.start) return this.fail('replayId');
    const entries = this.topic.read(this.position, this.credit);
    if (entries.length > 0) this.send(entries);
  };

  private send(entries: Entry[]): void {
    if (this.isSilent) return;
    this.position += entries.length;
    this.delivered += entries.length;
    this.credit -= entries.length;
    const latest = this.topic.replayIdAt(this.position);
    this.stream.write({ entries, latest, rpcId: this.id, credit: this.credit });
    this.keepAlive.refresh();
  }
}
