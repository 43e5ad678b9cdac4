import { randomBytes, randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';

export interface Encoded {
  schemaId: string;
  payload: Buffer;
}

export interface Entry {
  event: Encoded & { id: string };
  replayId: Buffer;
}

/** Stands in for Salesforce's 72 hours. */
const EVENTS_KEPT = 20_000;

/** One topic's events, in memory. A position counts the events before it. */
export class Topic extends EventEmitter<{ published: [] }> {
  /** The position of the oldest event that is kept. */
  start = 0;
  private entries: Entry[] = [];
  /** Part of every replay id, so that one from before a restart or an expiry is refused. */
  private era = randomBytes(6);

  get end(): number {
    return this.start + this.entries.length;
  }

  publish(encoded: Encoded): void {
    this.entries.push({ event: { id: randomUUID(), ...encoded }, replayId: this.replayIdAt(this.end + 1) });
    if (this.entries.length > EVENTS_KEPT) this.start += this.entries.splice(0, EVENTS_KEPT / 10).length;
    this.emit('published');
  }

  read(position: number, count: number): Entry[] {
    return this.entries.slice(position - this.start, position - this.start + count);
  }

  /** Ten bytes that are not text, to catch a client that keeps a replay id as a number or a string. */
  replayIdAt(position: number): Buffer {
    const replayId = Buffer.concat([this.era, Buffer.alloc(4)]);
    replayId.writeInt32BE(~position, this.era.length);
    return replayId;
  }

  /** Undefined for a replay id that is malformed or has expired. */
  positionOf(replayId: Buffer): number | undefined {
    if (replayId.length !== this.era.length + 4) return undefined;
    const position = ~replayId.readInt32BE(this.era.length);
    const isKept = position >= this.start && position <= this.end;
    return isKept && replayId.equals(this.replayIdAt(position)) ? position : undefined;
  }

  expire(): void {
    this.start = this.end;
    this.entries = [];
    this.era = randomBytes(6);
  }
}
