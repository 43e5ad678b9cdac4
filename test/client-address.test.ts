import { once } from 'node:events';
import express from 'express';
import { networkOf, plainAddress, usePlainAddresses } from '../api/client-address.ts';
import { addressRanges } from '../cli/settings/values.ts';

test.each([
  ['203.0.113.1', '203.0.113.1'],
  ['203.0.113.1:50001', '203.0.113.1'],
  ['::ffff:203.0.113.1', '203.0.113.1'],
  ['::FFFF:cb00:7101', '203.0.113.1'],
  ['::ffff:203.0.113.1:50001', '203.0.113.1'],
  ['[::ffff:203.0.113.1]:443', '203.0.113.1'],
  ['2001:0DB8:0:0:0:0:0:1', '2001:db8::1'],
  ['2001:db8::1:443', '2001:db8::1:443'],
  ['2001:db8::1:50001', '2001:db8::1'],
  ['[2001:db8::1]', '2001:db8::1'],
  ['"[2001:db8::1]:50001"', '2001:db8::1'],
  ['fe80::1%eth0', 'fe80::1'],
  ['unknown', undefined],
  ['12345', undefined],
  ['', undefined],
])('%s is %s', (written, plain) => expect(plainAddress(written)).toBe(plain));

test('limits count an IPv4 address alone, and an IPv6 one by its /64', () => {
  const addresses = ['203.0.113.1', '203.0.113.2', '2001:db8::1', '2001:db8::2', '2001:db8:0:1::1'];
  expect(new Set(addresses.map((ip) => networkOf({ ip }))).size).toBe(4);
});

test('an allowlist that spells an address as mapped takes the plain one', () => {
  expect(addressRanges.parse('::ffff:203.0.113.1').check('203.0.113.1', 'ipv4')).toBe(true);
});

test.each([
  [1, '198.51.100.9, 203.0.113.1:50001', '203.0.113.1'],
  ['loopback,10.0.0.0/8', '198.51.100.9, [2001:DB8::1]:50001, 10.0.0.5:443', '2001:db8::1'],
  [2, '198.51.100.9, unknown, 10.0.0.5', undefined],
  [false, '203.0.113.1:50001', '127.0.0.1'],
])('trusting %s, a request forwarded for %s is from %s', async (trust, chain, expected) => {
  const app = express().set('trust proxy', trust);
  usePlainAddresses(app);
  const server = app.get('/', ({ ip }, response) => response.json({ ip })).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const reply = await fetch(`http://127.0.0.1:${server.address().port}`, {
    headers: { 'x-forwarded-for': chain },
  });
  const { ip } = await reply.json().finally(() => server.close());

  expect(ip).toBe(expected);
});
