import { isIP } from 'node:net';
import express, { type Express, type Request } from 'express';
import ipaddr from 'ipaddr.js';

/** An address as a socket or a proxy writes it, without its quotes, brackets, port, zone or IPv6 mapping. */
export function plainAddress(written: string): string | undefined {
  if (isIP(written) === 4) return written;
  const text = written.replace(/["\s]/g, '');
  const address = [text, /^\[(.+)\](:\d+)?$/.exec(text)?.[1], text.replace(/:\d+$/, '')]
    .map((reading = '') => reading.replace(/%.*/, ''))
    .find((reading) => isIP(reading) > 0 && ipaddr.isValid(reading));
  return address && ipaddr.process(address).toString();
}

/** Makes `request.ip` a plain address, or undefined if a trusted proxy gave something else. */
export function usePlainAddresses(app: Express): void {
  // Express tells the trusted proxies by their addresses too, so it must see the whole chain plain.
  app.use(({ headers }, _response, next) => {
    const chain = headers['x-forwarded-for'];
    if (typeof chain === 'string')
      headers['x-forwarded-for'] = chain.replace(/[^,]+/g, (hop) => plainAddress(hop.trim()) ?? hop);
    next();
  });
  Object.defineProperty(app.request, 'ip', {
    get(this: Request) {
      return plainAddress(Reflect.get(express.request, 'ip', this) ?? '');
    },
  });
}

/** What limits count by. One household gets a whole IPv6 /64. */
export const networkOf = ({ ip = 'unknown' }: Pick<Request, 'ip'>): string =>
  ip.includes(':') ? ipaddr.IPv6.parse(ip).parts.slice(0, 4).join(':') : ip;
