import type { Payload, PayloadCodec } from '@temporalio/common';
import cors from 'cors';
import express, { type ErrorRequestHandler, type Express } from 'express';
import { z } from 'zod';
import { withStepLabel } from './step-labels.ts';

export interface CodecServerOptions {
  /** The exact origins of Web UI. */
  origins: string[];
  /** Whether a bearer token may decrypt. Whoever passes can read customers' personal data. */
  isAllowed: (token: string | undefined) => Promise<boolean>;
}

const bytes = z.base64().transform((text) => Buffer.from(text, 'base64'));
const request = z.object({
  payloads: z
    .array(z.object({ metadata: z.record(z.string(), bytes).nullish(), data: bytes.nullish() }))
    .default([]),
});

const base64 = (data?: Uint8Array | null): string => Buffer.from(data ?? []).toString('base64');

const toJson = ({ metadata, data }: Payload): object => ({
  metadata: Object.fromEntries(Object.entries(metadata ?? {}).map(([name, value]) => [name, base64(value)])),
  data: base64(data),
});

/** What an operator's browser calls to read payloads, and to encrypt the input of a signal. */
export function createCodecServer(codec: PayloadCodec, { origins, isAllowed }: CodecServerOptions): Express {
  const app = express().disable('x-powered-by');
  // After a sign-in, Web UI also sends its ID token, in Authorization-Extras.
  const allowedHeaders = ['Content-Type', 'X-Namespace', 'Authorization', 'Authorization-Extras'];
  app.use(cors({ origin: origins, methods: ['POST'], allowedHeaders, credentials: true }));
  app.get('/health/live', (_request, response) => void response.json({ status: 'ok' }));
  app.use(async ({ headers }, response, next) => {
    if (await isAllowed(/^Bearer (.+)$/i.exec(headers.authorization ?? '')?.[1])) next();
    else response.status(401).json({ message: 'A valid bearer token is required.' });
  });
  app.use(express.json({ limit: '10mb' }));

  const operations = {
    encode: (payloads: Payload[]) => codec.encode(payloads),
    decode: async (payloads: Payload[]) => (await codec.decode(payloads)).map(withStepLabel),
  };
  for (const [operation, convert] of Object.entries(operations)) {
    app.post(`/${operation}`, async ({ body }, response) => {
      const payloads = await convert(request.parse(body).payloads);
      response.set('Cache-Control', 'no-store').json({ payloads: payloads.map(toJson) });
    });
  }

  const onError: ErrorRequestHandler = (_error, _request, response, next) => {
    if (response.headersSent) next();
    else
      response.status(400).json({ message: 'The payloads are malformed, or their key is not known here.' });
  };
  return app.use(onError);
}
