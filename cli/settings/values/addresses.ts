// The kinds of value that say where something is: URLs, hosts, networks and mailboxes.
import { BlockList, isIP } from 'node:net';
import express from 'express';
import addressparser from 'nodemailer/lib/addressparser';
import { z } from 'zod';
import { fold } from '../../../domain/input/fold.ts';
import { flag, parsedBy, port, text, words } from './basic.ts';

function isOneWebUrl(written: string): boolean {
  const { pathname } = new URL(written);
  return /^https?:\/\/\S+$/i.test(written) && !/:\/\/|^\/\/./.test(pathname);
}

/** A URL to call as it is. */
export const exactUrl = text.pipe(
  parsedBy('must be one URL, starting with https:// or http://', (url: string) => [url].find(isOneWebUrl)),
);

/** A URL that a path may be added to. */
export const httpUrl = exactUrl.transform((url) => url.replace(/\/+$/, ''));

export const origins = words.pipe(
  parsedBy(
    'must be origins such as https://portal.example.jp, separated by commas, with no *',
    (urls: string[]) =>
      urls.every((url) => isOneWebUrl(url) && !url.includes('*'))
        ? urls.map((url) => new URL(url).origin)
        : undefined,
  ),
);

/** A server's URL, with its password. An `@` after the host shows that a `/` or `#` has cut the password short. */
export const serverUrl = (schemes: string[], isUsable: (url: URL) => boolean = () => true) =>
  text.pipe(
    parsedBy(
      `must be a URL such as ${schemes[0]}://user:password@host:port. In the password, write / as %2F, # as %23, ? as %3F and % as %25`,
      (written: string) => {
        const url = new URL(written);
        const hasScheme = schemes.some((scheme) => written.toLowerCase().startsWith(`${scheme}://`));
        return hasScheme && !/@/.test(url.pathname + url.hash) && isUsable(url) ? written : undefined;
      },
    ),
  );

const HOST_NAME = /^[\w.-]+$/;

export const host = text.refine(
  (name) => isIP(name) > 0 || HOST_NAME.test(name),
  'must be an IP address or a host name, with no port and no http://',
);

export const hostAndPort = text.refine((address) => {
  const match = /^(?:\[[\da-f:.]+\]|[\w.-]+)(?::(\d+))?$/i.exec(address);
  return match !== null && port.optional().safeParse(match[1]).success;
}, 'must be host:port, such as 127.0.0.1:7233, with no http:// before it');

export const addressRanges = words.pipe(
  parsedBy('must be IP addresses or CIDR ranges, separated by commas', (ranges: string[]) => {
    const allowed = new BlockList();
    for (const range of ranges) {
      const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(fold(range)) ?? [];
      const family = isIP(address) === 6 ? 'ipv6' : 'ipv4';
      if (bits === undefined) allowed.addAddress(address, family);
      else allowed.addSubnet(address, Number(bits), family);
    }
    return ranges.length > 0 ? allowed : undefined;
  }),
);

const PROXY_NAMES = ['loopback', 'linklocal', 'uniquelocal'];

function proxiesIn(written: string): string | undefined {
  const proxies = words.parse(written);
  // Express would take `1,2` for two addresses.
  if (!proxies.every((each) => PROXY_NAMES.includes(each) || isIP(each.split('/')[0] ?? '')))
    return undefined;
  express().set('trust proxy', proxies.join());
  return proxies.join();
}

export const trustProxy = text.pipe(
  parsedBy(
    `must be the number of proxies, true, false, or a list of addresses, CIDR ranges and ${PROXY_NAMES.join(', ')}`,
    (raw: string) => {
      const written = fold(raw).toLowerCase();
      return /^\d+$/.test(written) ? Number(written) : (flag.safeParse(written).data ?? proxiesIn(written));
    },
  ),
);

export const emails = words.pipe(
  parsedBy(
    'must be email addresses with no names, separated by commas',
    (written: string[]) => z.tuple([z.email()], z.email()).safeParse([...new Set(written.map(fold))]).data,
  ),
);

/** An address, with or without a name. It is judged by the parser that the mailer uses. */
export const sender = text.pipe(
  parsedBy('must be one address, as in portal@example.jp or Kaitsu <portal@example.jp>', (raw: string) => {
    const written = raw.replace(/[＜＞＠]/g, fold);
    const [first, ...others] = addressparser(written, { flatten: true }).filter(({ address }) => address);
    const isOne = others.length === 0 && /^[\w.+=&'-]+@[\p{L}\p{N}.-]+$/u.test(first?.address ?? '');
    return isOne ? written : undefined;
  }),
);
