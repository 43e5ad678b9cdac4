import { randomUUID } from 'node:crypto';
import { Metadata, status, type StatusObject } from '@grpc/grpc-js';

const FAILURES = {
  auth: [status.UNAUTHENTICATED, 'service.auth.error'],
  unavailable: [status.INTERNAL, 'service.unavailable'],
  noTopic: [status.NOT_FOUND, 'topic.not.found'],
  noSchema: [status.NOT_FOUND, 'schema.not.found'],
  replayId: [status.INVALID_ARGUMENT, 'subscription.fetch.replayid.corrupted'],
  credit: [status.INVALID_ARGUMENT, 'subscription.fetch.requested.events.invalid'],
} as const;

export type Failure = keyof typeof FAILURES;

/** A gRPC status with Salesforce's trailers. */
export function statusOf(failure: Failure): StatusObject {
  const [code, name] = FAILURES[failure];
  const metadata = new Metadata();
  metadata.set('error-code', `sfdc.platform.eventbus.grpc.${name}`);
  metadata.set('rpc-id', randomUUID());
  return { code, details: `The call failed: ${name}`, metadata };
}
