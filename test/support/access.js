import { GET_STARTED, mailedCode, PASSWORD } from './customers.js';
import { httpClient, ok, settled } from './http.js';
import { seedCustomer } from './seed.js';
import { until } from './until.js';

export const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

/** How many of the values there are of each kind. */
export const tally = (values) =>
  values.reduce((counts, value) => ({ ...counts, [value]: (counts[value] ?? 0) + 1 }), {});

export const otherCode = (code, step = 1) => String((Number(code) + step) % 1e6).padStart(6, '0');

/** A client that keeps cookies, and repeats a request that is still being processed. */
export function withCookies(api, cookies = {}) {
  async function send(request, headers) {
    const cookie = Object.entries(cookies).map((pair) => pair.join('='));
    const reply = await settled(() => request({ cookie: cookie.join('; '), ...headers }));
    for (const header of reply.headers.getSetCookie()) {
      const [, name, value] = /^(\w+)=([^;]*)/.exec(header);
      if (value) cookies[name] = value;
      else delete cookies[name];
    }
    return reply;
  }
  const get = (path, headers) => send((all) => api.get(path, all), headers);
  const post = (path, body, headers) => send((all) => api.post(path, body, all), headers);
  return {
    cookies,
    get,
    post,
    write: async (path, body) => post(path, body, { 'x-csrf-token': ok(await get('/api/auth/csrf')).token }),
    copy: () => withCookies(api, { ...cookies }),
  };
}

let passwordHash;

/** A user whose password is `PASSWORD`, and who is not signed in. */
export async function seedUser(stack) {
  const person = await seedCustomer(stack);
  passwordHash ??= stack.store.passwords.hash(PASSWORD);
  await stack.db.user.update({ where: { id: person.userId }, data: { passwordHash: await passwordHash } });
  return Object.assign(person, { api: httpClient(stack.api.url, { 'x-request-id': person.requestId }) });
}

export async function enterCode(person, browser = withCookies(person.api), more = {}) {
  const code = await mailedCode(person);
  return browser.post(`${GET_STARTED}/verify-code`, { email: person.email, code, ...more });
}

/** The first half of a sign-in. */
export async function askToSignIn(person, browser, password = PASSWORD) {
  let reply;
  const ask = async () => (reply = await browser.post('/api/auth/login', { email: person.email, password }));
  const code = await mailedCode(person, ask);
  return { code, loginToken: reply.body.loginToken };
}

export async function signedInBrowser(person, { password, rememberDevice } = {}) {
  const browser = withCookies(person.api);
  const halfway = await askToSignIn(person, browser, password);
  ok(await browser.post('/api/auth/login/verify-otp', { ...halfway, rememberDevice }));
  return browser;
}

export async function mailedResetToken(person) {
  const links = async () => (await person.mail()).flatMap(({ text }) => /token=(\S+)/.exec(text)?.[1] ?? []);
  const earlier = (await links()).length;
  ok(await person.api.post('/api/auth/request-password-reset', { email: person.email }));
  return until(async () => (await links())[earlier]);
}

/** Every payload in the namespace's histories, decrypted, as one text. */
export async function decodedHistories({ temporal }) {
  const [codec] = temporal.options.loadedDataConverter.payloadCodecs;
  const payloadsIn = (value) => {
    if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return [];
    return value.metadata?.encoding ? [value] : Object.values(value).flatMap(payloadsIn);
  };
  const payloads = [];
  for await (const { history } of temporal.workflow.list().intoHistories())
    payloads.push(...payloadsIn(history));
  return (await codec.decode(payloads)).map(({ data }) => Buffer.from(data ?? '').toString()).join('\n');
}
