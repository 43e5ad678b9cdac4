// The kinds of value that settings have.
import { createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { BlockList, isIP } from 'node:net';
import { z } from 'zod';

export const text = z.string();
export const ownSecret = z.string().min(32);
export const rate = z.coerce.number().positive();
export const port = z.coerce.number().int().min(1).max(65535);
export const count = z.coerce.number().int().positive();
export const flag = z.stringbool();
export const httpUrl = z.url({ protocol: /^https?$/ }).transform((url) => url.replace(/\/+$/, ''));

export const list = z.string().transform((text) =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean),
);

export const origins = list.pipe(z.array(httpUrl.transform((url) => new URL(url).origin)));

/** A value read by a function that throws at a wrong one. */
export const parsedBy = <In, T>(problem: string, parse: (input: In) => T) =>
  z.transform((input: In, context): T => {
    try {
      return parse(input);
    } catch {
      context.issues.push({ code: 'custom', message: problem, input });
      return z.NEVER;
    }
  });

/** Windows editors save with a byte-order mark, and PowerShell as UTF-16. Throws at any other encoding. */
export function decodeText(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.subarray(0, 2).toString('hex')] ?? 'utf-8';
  const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  if (text.includes('\0')) throw new TypeError('UTF-16 without a byte-order mark');
  return text.replace(/\r\n?/g, '\n');
}

export const file = z
  .string()
  .pipe(parsedBy('names no file that can be read', (path: string) => readFileSync(path)));

export const privateKeyFile = file.pipe(
  parsedBy('names a file that holds no PEM private key', (pem: Buffer<ArrayBuffer>) => createPrivateKey(pem)),
);

export const jsonFile = file.pipe(
  parsedBy('names a file that is not JSON in UTF-8', (bytes: Buffer<ArrayBuffer>): unknown =>
    JSON.parse(decodeText(bytes)),
  ),
);

export const addressRanges = list.pipe(
  parsedBy('must be addresses or CIDR ranges, separated by commas', (ranges: string[]) => {
    const allowed = new BlockList();
    for (const range of ranges) {
      const [address = '', bits] = range.split('/');
      const family = isIP(address) === 6 ? 'ipv6' : 'ipv4';
      if (bits === undefined) allowed.addAddress(address, family);
      else allowed.addSubnet(address, parseInt(bits), family);
    }
    return allowed;
  }),
);

const payloadKey = z
  .string()
  .regex(
    /^[\w-]+:[A-Za-z0-9+/]{43}=$/,
    'must be id:key pairs, separated by commas, each key 32 bytes in base64',
  )
  .transform((pair) => {
    const [id = '', key = ''] = pair.split(':');
    return { id, key: Buffer.from(key, 'base64') };
  });

export const payloadKeys = list.pipe(z.tuple([payloadKey], payloadKey));

/** Express takes a boolean, a number of hops, or a list of addresses and names such as `loopback`. */
export const trustProxy = z.string().transform((text) => {
  if (text === 'true' || text === 'false') return text === 'true';
  return /^\d+$/.test(text) ? Number(text) : text;
});
