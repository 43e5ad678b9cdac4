import { CommandError } from '../command-error.ts';

/** Enough to tell the encoding, and to hold the header. */
const HEAD_BYTES = 64 * 1024;

function isValid(encoding: string, head: Buffer): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(head, { stream: true });
    return true;
  } catch {
    return false;
  }
}

function encodingOf(head: Buffer): string {
  const start = head.toString('hex', 0, 4);
  if (start === '504b0304' || start === 'd0cf11e0')
    throw new CommandError('The file is a workbook or an archive. Save it as "CSV UTF-8".');
  if (/^(fffe|..00..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00..00..)/.test(start)) return 'utf-16be';
  // In any other encoding, reading as UTF-8 keeps the ASCII, which is all that the columns in use need.
  return !isValid('utf-8', head) && isValid('shift_jis', head) ? 'shift_jis' : 'utf-8';
}

/** Decodes a stream, which may be a pipe, without its byte-order mark. The first piece is the whole head. */
export async function* decoded(
  bytes: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncGenerator<string, void> {
  let head = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of bytes) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    head = Buffer.concat([head, chunk]);
    if (head.length < HEAD_BYTES) continue;
    decoder = new TextDecoder(encodingOf(head));
    yield decoder.decode(head, { stream: true });
  }
  yield decoder ? decoder.decode() : new TextDecoder(encodingOf(head)).decode(head);
}
