import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import express from 'express';
import type { Logger } from 'pino';
import { collectDefaultMetrics, register } from 'prom-client';
import { SECOND } from '../domain/time.ts';
import { close, listen } from './lifecycle.ts';
import type { Settings } from './settings/schema.ts';

type Stop = () => Promise<void>;

const nothingToStop: Stop = () => Promise.resolve();

export async function startTracing(name: string, settings: Settings, logger: Logger): Promise<Stop> {
  const endpoint = settings.OTEL_EXPORTER_OTLP_ENDPOINT;
  if (!endpoint) return nothingToStop;
  const { exportTraces } = await import('./open-telemetry.ts');
  const flush = exportTraces(`kaitsu-${name}`, endpoint);
  return () => flush().catch((error: unknown) => logger.warn({ error }, 'The last spans were not sent'));
}

/** Where the SDK's own exporter may listen. `serveMetrics` relays it, so that a worker is one target to scrape. */
export async function spareLoopbackAddress(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return `127.0.0.1:${port}`;
}

async function sdkMetrics(address: string): Promise<string> {
  const response = await fetch(`http://${address}/metrics`, { signal: AbortSignal.timeout(5 * SECOND) });
  return response.text();
}

export async function serveMetrics({ HOST, METRICS_PORT }: Settings, sdkAddress?: string): Promise<Stop> {
  if (!METRICS_PORT) return nothingToStop;
  collectDefaultMetrics();
  const app = express()
    .disable('x-powered-by')
    .get('/health/live', (_, response) => void response.json({ status: 'ok' }))
    .get('/metrics', async (_, response) => {
      const parts = await Promise.all([register.metrics(), sdkAddress ? sdkMetrics(sdkAddress) : '']);
      response.type(register.contentType).end(parts.join(''));
    });
  const server = await listen(app, HOST, METRICS_PORT, 'METRICS_PORT');
  return () => close(server, 0);
}
