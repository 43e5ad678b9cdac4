import { Histogram } from 'prom-client';
import { FaultError } from '../domain/faults.ts';
import { tracer } from './tracing.ts';

const duration = new Histogram({
  name: 'kaitsu_provider_call_duration_seconds',
  help: 'Calls to a provider. The outcome is ok, or the kind of fault.',
  labelNames: ['provider', 'operation', 'outcome'],
  buckets: [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30],
});

/** Times one call to a provider, and gives it a span. */
export async function observeCall<T>(
  { provider, operation }: { provider: string; operation: string },
  call: () => Promise<T>,
): Promise<T> {
  const stopTimer = duration.startTimer({ provider, operation });
  const span = tracer.start(`${provider} ${operation}`, {
    kind: 'CLIENT',
    attributes: { 'peer.service': provider },
  });
  let failure: string | undefined;
  try {
    return await call();
  } catch (error) {
    failure = error instanceof FaultError ? error.fault.kind : 'unknown';
    throw error;
  } finally {
    stopTimer({ outcome: failure ?? 'ok' });
    span.end(failure);
  }
}
