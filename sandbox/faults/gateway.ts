import type { Request, Response } from 'express';
import { bodyText, htmlPage, type Reply } from '../http.ts';
import type { Call, FaultBoard } from './board.ts';
import { play, type Exchange } from './play.ts';

type HttpCall = Omit<Call, 'requestId'> & Pick<Exchange<Reply>, 'apply' | 'refusal' | 'denial'>;

/** Answers a provider's HTTP call, or fails to, as the fault board says. */
export type Gateway = (request: Request, response: Response, call: HttpCall) => Promise<void>;

function writeHead(response: Response, { status, body, headers }: Reply): Buffer {
  const isPage = typeof body === 'string';
  const bytes = Buffer.from(body === undefined ? '' : isPage ? body : JSON.stringify(body));
  const content = {
    'Content-Type': `${isPage ? 'text/html' : 'application/json'};charset=UTF-8`,
    'Content-Length': bytes.length,
  };
  response.writeHead(status, { ...headers, ...(body !== undefined && content) });
  return bytes;
}

function sendHalf(response: Response, reply: Reply): void {
  // A reply with no body is whole as soon as its head is sent, so it is the head that gets lost.
  if (reply.body === undefined) return void response.destroy();
  const bytes = writeHead(response, reply);
  response.write(bytes.subarray(0, bytes.length >> 1), () => response.destroy());
}

export const createGateway =
  (board: FaultBoard, closing: AbortSignal): Gateway =>
  (request, response, { provider, operation, writes, line, ...answers }) =>
    play<Reply>(board, closing, {
      ...answers,
      call: { provider, operation, writes, line, requestId: request.get('X-Request-Id') },
      outage: () => htmlPage(502, '502 Bad Gateway'),
      nonsense: () => htmlPage(200, 'Down for Maintenance'),
      quote: () =>
        [request.method, request.originalUrl, request.get('Authorization'), bodyText(request)]
          .filter(Boolean)
          .join(' '),
      send: (reply) => response.end(writeHead(response, reply)),
      sendHalf: (reply) => sendHalf(response, reply),
      hangUp: () => response.destroy(),
    });
