import { randomBytes } from 'node:crypto';
import { defaultPayloadConverter } from '@temporalio/common';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { startCodecServer } from '../cli/commands/codec-server.ts';
import { close, listen } from '../cli/lifecycle.ts';
import { codecServer } from '../cli/settings/schema.ts';
import { EncryptionCodec } from '../temporal/codec.ts';
import { httpClient } from './support/http.js';
import { freePort } from './support/ports.js';

const key = (id) => ({ id, key: randomBytes(32) });
const payload = defaultPayloadConverter.toPayload({ name: '山田' });
const valueOf = ([decoded]) => defaultPayloadConverter.fromPayload(decoded);

describe('the payload codec', () => {
  const [old, current] = [key('old'), key('current')];

  test('hides the data, and reads it under a rotated key list', async () => {
    const sealed = await new EncryptionCodec([old]).encode([payload]);
    expect(Buffer.from(sealed[0].data).toString()).not.toContain('山田');
    expect(valueOf(await new EncryptionCodec([current, old]).decode(sealed))).toEqual({ name: '山田' });
    await expect(new EncryptionCodec([current]).decode(sealed)).rejects.toThrow('no key with the id old');
  });

  test('refuses a payload that was tampered with, and passes a plain one through', async () => {
    const codec = new EncryptionCodec([current]);
    const sealed = await codec.encode([payload]);
    sealed[0].data[20] ^= 1;
    await expect(codec.decode(sealed)).rejects.toThrow();
    expect(await codec.decode([payload])).toEqual([payload]);
  });
});

describe('the codec server in production', () => {
  const env = {
    NODE_ENV: 'production',
    PAYLOAD_KEYS: `k:${randomBytes(32).toString('base64')}`,
    CODEC_ORIGINS: 'https://ui.example',
  };
  const plain = { payloads: [{ metadata: { encoding: btoa('json/plain') }, data: btoa('"hello"') }] };
  const CODEC_TOKEN = randomBytes(32).toString('hex');
  const servers = [];
  let http, sign;

  beforeAll(async () => {
    const { publicKey, privateKey } = await generateKeyPair('ES256');
    const keys = JSON.stringify({ keys: [await exportJWK(publicKey)] });
    const [keysPort, CODEC_PORT] = [await freePort(), await freePort()];
    servers.push(await listen((_, response) => response.end(keys), '127.0.0.1', keysPort, ''));
    const auth = { CODEC_TOKEN, CODEC_JWKS_URL: `http://127.0.0.1:${keysPort}`, CODEC_AUDIENCE: 'kaitsu' };
    servers.push(await startCodecServer(codecServer.parse({ ...env, ...auth, CODEC_PORT })));
    http = httpClient(`http://127.0.0.1:${CODEC_PORT}`);
    sign = (audience, expires) =>
      new SignJWT()
        .setProtectedHeader({ alg: 'ES256' })
        .setAudience(audience)
        .setExpirationTime(expires)
        .sign(privateKey);
  });
  afterAll(() => Promise.all(servers.map((server) => close(server, 0))));

  const decodeWith = async (token) =>
    (await http.post('/decode', plain, token && { authorization: `Bearer ${token}` })).status;

  test('does not start without a way to check tokens', () => {
    expect(() => startCodecServer(codecServer.parse(env))).toThrow('CODEC_JWKS_URL or CODEC_TOKEN');
  });

  test('refuses callers without a valid token', async () => {
    const tokens = [
      undefined,
      'wrong',
      await sign('another', '1m'),
      await sign('kaitsu', '1m ago'),
      await sign('kaitsu', '1m'),
      CODEC_TOKEN,
    ];
    expect(await Promise.all(tokens.map(decodeWith))).toEqual([401, 401, 401, 401, 200, 200]);
  });

  test("encodes and decodes, for Web UI's origin alone", async () => {
    const client = http.with({ authorization: `Bearer ${CODEC_TOKEN}` });
    const sealed = await client.post('/encode', plain, { origin: 'https://other.example' });
    expect([
      atob(sealed.body.payloads[0].metadata.encoding),
      sealed.headers.get('access-control-allow-origin'),
    ]).toEqual(['binary/encrypted', null]);
    const opened = await client.post('/decode', sealed.body, { origin: 'https://ui.example' });
    expect([opened.body, opened.headers.get('access-control-allow-origin')]).toEqual([
      plain,
      'https://ui.example',
    ]);
  });
});
