import proto from '@temporalio/proto';
import pLimit from 'p-limit';
import { encryption } from '../../cli/settings/schema.ts';
import { EncryptionCodec } from '../../temporal/codec.ts';
import { record } from '../chaos/cases.js';
import { FLOWS, settingsOf } from '../chaos/flows/index.js';
import { CHAOS_SETTINGS } from '../chaos/matrix.js';
import { Trial } from '../chaos/trial.js';
import { watchRuns } from '../chaos/watcher.js';
import { DETAILS, PASSWORD } from '../support/customers.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ ...CHAOS_SETTINGS, ...settingsOf(FLOWS), LOG_LEVEL: 'debug' });

const { History } = proto.temporal.api.history.v1;
const SECRET_SHAPES = [
  /\$argon2/,
  /eyJ[\w-]+\.eyJ/,
  /singlesignon/,
  // The providers' own credentials, as an error that echoes its request shows them.
  /(Bearer\s+|(password2|authKey|secret|identifier)(\\*"|%22)?(=|:|%3A)(\\*"|%22)?)(?!\[redacted|%22)[\w%!-]{12}/,
];

const tokens = new Set();
const people = [];
let raw = '';
let decoded = '';

/** Notes every token and cookie that the API hands out. */
function watchReplies() {
  const { fetch } = globalThis;
  globalThis.fetch = async (url, options) => {
    const response = await fetch(url, options);
    if (String(url).startsWith(stack.api.url)) {
      const text = `${await response.clone().text()} ${response.headers.getSetCookie().join(' ')}`;
      for (const [, token] of text.matchAll(/(?:Token":"|_token=|_verified=|device=)([\w.-]{20,})/g))
        tokens.add(token);
    }
    return response;
  };
}

function payloadsIn(value) {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  return value.metadata && value.data ? [value] : Object.values(value).flatMap(payloadsIn);
}

beforeAll(async () => {
  watchReplies();
  const watcher = watchRuns(stack);
  const inTurn = pLimit(12);

  // A read is sent alike from everywhere, and a write alike from one workflow.
  const echoed = new Set();
  async function newCallsOf(trial) {
    const workflows = [...new Set((await trial.runs()).map(({ type }) => type))].sort().join();
    return (await trial.calls()).flatMap(({ provider, operation, writes }) => {
      const key = [provider, operation, writes && workflows].join();
      return !echoed.has(key) && echoed.add(key) ? { provider, operation } : [];
    });
  }

  async function echoAt(flow, call, undone) {
    const trial = await Trial.prepare(stack, watcher, flow);
    people.push(trial.person);
    if (undone) await trial.doom();
    await trial.person.fault({ ...call, fault: 'echo', times: 1 });
    await trial.start();
    await trial.verdict();
  }
  await Promise.all(
    FLOWS.map(async (flow) => {
      const clean = await inTurn(() => record(stack, watcher, flow, false));
      people.push(clean.person);
      await Promise.all((await newCallsOf(clean)).map((call) => inTurn(() => echoAt(flow, call))));
      if (!flow.undoneBy) return;

      const undone = await inTurn(() => record(stack, watcher, flow, true));
      people.push(undone.person);
      const undos = await newCallsOf(undone);
      await Promise.all(undos.map((call) => inTurn(() => echoAt(flow, call, true))));
    }),
  );

  const codec = new EncryptionCodec(encryption.parse(stack.env).PAYLOAD_KEYS);
  for await (const { workflowId, runId } of stack.temporal.workflow.list()) {
    const history = await stack.temporal.workflow.getHandle(workflowId, runId).fetchHistory();
    raw += `${workflowId} ${Buffer.from(History.encode(history).finish())}\n`;
    decoded += `${(await codec.decode(payloadsIn(history))).map(({ data }) => Buffer.from(data)).join('\n')}\n`;
  }
}, 900_000);

test('no secret is in decoded history or in the logs', async () => {
  const mail = (await stack.sandbox.mail()).map(({ text }) => text).join('\n');
  const codes = [...mail.matchAll(/code is (\d{6})/g)].map(([, code]) => code);
  for (const [, token] of mail.matchAll(/token=([\w.-]+)/g)) tokens.add(token);
  const settings = Object.entries(stack.env).filter(([name]) => /(SECRET|KEY|KEYS)$/.test(name));
  const secrets = [
    PASSWORD,
    ...tokens,
    ...settings.map(([, value]) => value),
    new URL(stack.env.DATABASE_URL).password,
  ];
  // The search would prove nothing if there were nothing to find, or if no error had echoed a secret.
  expect(Math.min(codes.length, tokens.size)).toBeGreaterThan(5);
  expect(decoded).toContain('[redacted]');

  for (const text of [raw + decoded, stack.logs()]) {
    const numbers = new Set(text.match(/(?<![\w.-])\d{6}(?![\w-])/g));
    expect(secrets.filter((secret) => text.includes(secret))).toEqual([]);
    expect(codes.filter((code) => numbers.has(code))).toEqual([]);
    expect(SECRET_SHAPES.flatMap((shape) => shape.exec(text)?.[0] ?? [])).toEqual([]);
  }
});

test('no personal data is in raw history, which holds the ids and search attributes too', async () => {
  const { lines } = (await stack.sandbox.state()).freebit;
  const { firstName, lastName, address } = DETAILS;
  const everyones = [firstName, lastName, address.address1, address.postcode, '9012345678', '@example.jp'];
  const markers = [
    ...everyones,
    ...people.flatMap(({ email, eid }) => [email.split('@')[0], eid]),
    ...lines.flatMap(({ account, iccid }) => [account, iccid]).filter(Boolean),
  ];
  expect(everyones.filter((marker) => !decoded.includes(marker))).toEqual([]);
  expect(markers.filter((marker) => raw.includes(marker))).toEqual([]);
});
