// A customer's browser: it keeps cookies, signs in when it has to, and sends again what got no clear answer.
import { ok } from '../../support/http.js';
import { MINUTE } from '../calendar.js';

const MOST_SENDS = 8;

export function openBrowser(world, customer) {
  const anonymous = world.api.with({ 'x-request-id': `customer-${customer.n}` });
  const cookies = {};
  let session;

  const bearer = () => anonymous.with({ authorization: `Bearer ${session.accessToken}` });

  /** For the routes that need no session. It keeps one that they give. */
  async function post(path, body, headers) {
    const cookie = Object.entries(cookies).map((pair) => pair.join('='));
    const reply = await persist(() => anonymous.post(path, body, { cookie: cookie.join('; '), ...headers }));
    keepCookies(reply);
    session = reply.body?.session ?? session;
    return reply;
  }

  function keepCookies({ headers }) {
    for (const header of headers.getSetCookie()) {
      const [, name, value] = /^(\w+)=([^;]*)/.exec(header);
      if (name !== 'access_token') cookies[name] = value;
    }
  }

  async function persist(send) {
    for (let sends = 1; ; sends++) {
      const reply = await world.during(send());
      const isUnclear = reply.status >= 500 || reply.body?.code === 'STILL_PROCESSING';
      if (!isUnclear || sends === MOST_SENDS) return reply;
      await world.skipTo(new Date(Date.now() + MINUTE / 2));
    }
  }

  /** The code in the newest mail to an address. */
  async function mailedCode(email) {
    await world.rest();
    const mail = (await world.sandbox.mail(email)).findLast(({ subject }) => /code/i.test(subject));
    if (!mail) throw new Error(`No code was mailed to ${email}`);
    return /\d{6}/.exec(mail.text)[0];
  }

  async function refresh() {
    delete cookies.csrf_id;
    const csrf = await anonymous.get('/api/auth/csrf');
    keepCookies(csrf);
    return (await post('/api/auth/refresh', undefined, { 'x-csrf-token': ok(csrf).token })).status === 200;
  }

  /** False while staff have changed the email, and not yet moved the login. */
  async function signIn() {
    const { loginEmail: email, password } = customer;
    const reply = await post('/api/auth/login', { email, password });
    if (reply.body.code === 'ACCOUNT_CONFLICT' && email !== customer.email) return false;
    const { loginToken } = ok(reply);
    if (!loginToken) return true;
    const code = await mailedCode(email);
    ok(await post('/api/auth/login/verify-otp', { loginToken, code, rememberDevice: true }));
    return true;
  }

  return {
    post,
    persist,
    mailedCode,
    forgetSession: () => (session = undefined),
    /** Someone else, with none of these cookies. */
    asStranger: () => anonymous,

    /** A signed-in client, or undefined if the customer cannot sign in now. */
    async api() {
      if (!customer.hasLogin) return undefined;
      const leftMs = session ? Date.parse(session.expiresAt) - Date.now() : -Infinity;
      if (leftMs > 5 * MINUTE) return bearer();
      const isIn = (leftMs > -6 * 24 * 60 * MINUTE && (await refresh())) || (await signIn());
      return isIn ? bearer() : undefined;
    },
  };
}
