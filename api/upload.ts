import { Busboy } from '@fastify/busboy';
import type { Request, RequestHandler } from 'express';
import { Refusal } from '../domain/faults.ts';
import { SECOND } from '../domain/time.ts';
import { invalid } from './input.ts';

/** A `multipart/form-data` body with one file. */
export interface Upload {
  field: string;
  maxBytes: number;
}

/** What a form may add to its file: boundaries, headers and other fields. */
const ENVELOPE_BYTES = 64 * 1024;
const LINGER_MS = 5 * SECOND;

/**
 * Bounds what is read of an upload after it has been refused, which for Node.js would be all of it. Closing at once
 * would reset the connection before a client that is still sending had read the reply.
 */
export const dropUnread =
  ({ maxBytes }: Upload): RequestHandler =>
  (request, response, next) => {
    // Node.js drains a request that nobody has begun to read.
    request.read(0);
    response.once('finish', () => {
      let allowance = 2 * maxBytes;
      request.on('data', (chunk: Buffer) => {
        if ((allowance -= chunk.length) < 0) request.pause();
      });
      request.resume();
      setTimeout(() => request.complete || request.socket.destroy(), LINGER_MS).unref();
    });
    next();
  };

const notMultipart = (): Refusal => invalid({ body: 'Must be multipart/form-data' });

function parserFor(request: Request) {
  if (!request.is('multipart/form-data')) throw notMultipart();
  try {
    return new Busboy({
      headers: { 'content-type': request.get('Content-Type') ?? '' },
      limits: { files: 1 },
    });
  } catch {
    throw notMultipart();
  }
}

/** The file's bytes. It stops reading as soon as the upload is known to be too large. */
export function readUpload(request: Request, { field, maxBytes }: Upload): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(request.get('Content-Length')) > maxBytes + ENVELOPE_BYTES)
      throw new Refusal('FILE_TOO_LARGE');
    if (request.destroyed) throw notMultipart();
    const parser = parserFor(request);
    let chunks: Buffer[] | undefined;

    function refuse(refusal: Refusal): void {
      request.off('data', limitBody).unpipe(parser).pause();
      reject(refusal);
    }

    const refuseAbove = (allowance: number) => (chunk: Buffer) => {
      if ((allowance -= chunk.length) < 0) refuse(new Refusal('FILE_TOO_LARGE'));
    };
    const limitBody = refuseAbove(maxBytes + ENVELOPE_BYTES);

    parser
      .on('file', (name, file) => {
        file.on('error', () => refuse(notMultipart()));
        if (name !== field) return refuse(invalid({ [field]: 'Is required, and must be the only file' }));
        chunks = [];
        file.on('data', refuseAbove(maxBytes)).on('data', (chunk: Buffer) => chunks?.push(chunk));
      })
      .on('filesLimit', () => refuse(invalid({ [field]: 'Must be the only file' })))
      .on('error', () => refuse(notMultipart()))
      .on('finish', () =>
        chunks ? resolve(Buffer.concat(chunks)) : reject(invalid({ [field]: 'Is required' })),
      );
    request
      .on('data', limitBody)
      .on('error', () => refuse(notMultipart()))
      .pipe(parser);
  });
}
