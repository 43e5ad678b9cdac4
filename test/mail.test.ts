import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { decodeHTML } from 'entities';
import { readSettings } from '../dist/cli/settings/read.js';
import { service } from '../dist/cli/settings/schema.js';
import { LANGUAGES } from '../dist/domain/customer.js';
import { composer } from '../dist/providers/mail/compose.js';
import { letter, LETTERS } from '../dist/providers/mail/letters.js';
import { builtInTemplates, templateProblems } from '../dist/providers/mail/template-files.js';
import { MARKUP, SAMPLES } from './support/letters.js';
import { SETTINGS, SUPPORT, useRelays } from './support/relay.js';

const HANAKO = { firstName: '花子', lastName: MARKUP };
const NAMES = Object.keys(LETTERS);

const compose = composer(SETTINGS);
const sample = (name, changes = {}) => letter(name, { ...SAMPLES[name], ...changes });
const shown = (html) => decodeHTML(html.split('<body>')[1].replace(/<[^>]*>/g, ''));

const root = mkdtempSync(join(tmpdir(), 'kaitsu-mail-'));
afterAll(() => rmSync(root, { recursive: true }));
const relay = useRelays();

describe.each(LANGUAGES)('in %s', (language) => {
  let mailer;
  beforeAll(async () => (mailer = await relay()));

  test.each(NAMES)('%s arrives whole, and a name in it stays text', async (name) => {
    const message = compose(sample(name), { ...HANAKO, language });
    await mailer.send(name, 'hanako@example.jp', message);
    const { subject, text, html } = mailer.received.at(-1);
    expect({ subject, text }).toEqual({ subject: message.subject, text: message.text });
    expect(html).toContain(`<html lang="${language}">`);
    expect(html).not.toMatch(/<b>|<50GB>/);
    expect(subject + text + shown(html)).not.toMatch(/{{|}}|undefined|NaN/);
    expect(/[ぁ-ん]/.test(subject)).toBe(language === 'ja');

    const greeting = language === 'ja' ? `${MARKUP} 花子 様` : `Dear ${MARKUP} 花子,`;
    expect(shown(html).includes(greeting)).toBe(!LETTERS[name].isNameless);
    if (language === 'ja') expect(text.startsWith(greeting)).toBe(!LETTERS[name].isNameless);
    for (const value of Object.values(sample(name).valuesIn(language)))
      if (text.includes(value)) expect(shown(html)).toContain(value);
  });

  test.each(NAMES.filter((name) => SAMPLES[name].code))('%s has no six digits but its code', (name) => {
    const { text } = compose(sample(name), { firstName: '999999', lastName: '888888', language });
    expect(text.match(/\d{6}/g)).toEqual(['012345']);
  });
});

test.each([
  [
    'order-activated',
    {},
    ['月額料金：5,500円（税込）', '初回のみの料金：3,300円（税込）', '請求書番号：1042'],
  ],
  ['topped-up', {}, ['1,500円（税込）', '2026年4月1日 00:30（日本時間）']],
  ['family-price-ended', { from: '2026-10-01' }, ['2026年10月1日', '4,500円（税込）']],
  ['esim-reissued', {}, [`${'*'.repeat(28)}1224`]],
  ['change-failed', {}, ['データ容量追加', 'クレジットカードで決済できませんでした']],
  ['change-failed', { change: 'cancel', isAsBefore: true }, ['プランと料金に変更はございません', '解約']],
  ['change-failed', { reason: 'FREEBIT_REFUSED' }, ['弊社での処理中に問題']],
  ['change-failed', { reason: 'WHMCS_UNAVAILABLE' }, ['一時的に']],
])('the Japanese %s with %j has %j', (name, changes, parts) => {
  const { text, html } = compose(sample(name, changes), { language: 'ja' });
  expect(text).toMatch(/^お客様\n/);
  for (const part of parts) expect(text).toContain(part);
  expect(shown(html)).toContain(parts[0].split('：').at(-1));
});

test.each([
  ['en', 'John', 'Smith', 'Dear John Smith,'],
  ['en', '花子', '山田', 'Dear 山田 花子,'],
  ['en', 'はなこ', 'Smith', 'Dear Smith はなこ,'],
  ['ja', 'John', 'Smith', 'Smith John 様'],
])('in %s, %s %s is greeted as %s', (language, firstName, lastName, greeting) => {
  expect(compose(sample('welcome'), { language, firstName, lastName }).text.split('\n')[0]).toBe(greeting);
});

test('an order with no invoice names none', () => {
  expect(compose(sample('order-activated', { invoiceNumber: undefined }), {})).toMatchObject({
    subject: 'Order 00000123 is activated',
    text: 'Your order 00000123 is activated.\n',
  });
});

test('docs/mail.md has a row for each mail, with its variables', () => {
  const rows = readFileSync('docs/mail.md', 'utf8')
    .split('## The mails')[1]
    .match(/^\| `.*/gm);
  const quoted = rows.map((row) => row.match(/(?<=`)[\w-]+(?=`)/g).sort());
  expect(quoted).toEqual(NAMES.map((name) => [name, ...Object.keys(LETTERS[name].variables)].sort()));
});

describe('MAIL_TEMPLATE_DIR', () => {
  function folderWith(files) {
    const folder = mkdtempSync(join(root, 'templates-'));
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), content);
    }
    return folder;
  }
  const read = (MAIL_TEMPLATE_DIR) =>
    readSettings(service.pick({ MAIL_TEMPLATE_DIR: true }), { MAIL_TEMPLATE_DIR }).MAIL_TEMPLATE_DIR;

  test('the built-in templates pass the checks', () => {
    expect([...builtInTemplates()].flatMap(([file, source]) => templateProblems(file, source))).toEqual([]);
  });

  test('`kaitsu mail-templates` writes the built-in set, and keeps an edited file', () => {
    const folder = folderWith({ 'ja/welcome.subject': 'ようこそ' });
    execFileSync(process.execPath, ['dist/cli/main.js', 'mail-templates', folder]);
    expect(read(folder)).toEqual(new Map([...builtInTemplates(), ['ja/welcome.subject', 'ようこそ']]));
  });

  test('replaces file by file, and escapes a value however it is written', () => {
    const overrides = read(
      folderWith({
        'ja/welcome.html': '\uFEFF<i title="{{{lastName}}}">{{&firstName}}</i>\r\n',
        'ja/layout.html': '<main>{{content}}</main>',
        'README.md': '{{',
        '.git/notes.txt': '{{',
      }),
    );
    const own = composer({ ...SETTINGS, overrides });
    const reader = { firstName: '{{subject}}<', lastName: MARKUP, language: 'ja' };
    expect(own(sample('welcome'), reader)).toEqual({
      ...compose(sample('welcome'), reader),
      html: '<main><i title="&lt;b&gt;髙橋&lt;/b&gt; &amp; &quot;Co&quot;">{{subject}}&lt;</i>\n</main>',
    });
    expect(own(sample('welcome'), HANAKO)).toEqual(compose(sample('welcome'), HANAKO));
  });

  test.each([
    ['ja/welcome.txt', '\n{{#name}}', 'is not Mustache: Unclosed section "name" at line 2'],
    ['ja/welcome.txt', '{{nmae}}', 'line 1 has the unknown variable "nmae". Did you mean name?'],
    ['en/welcome.html', '{{^name}}\n{{code}}{{/name}}', 'line 2 has the unknown variable "code"'],
    ['en/welcome.subject', '{{constructor}}', 'line 1 has the unknown variable "constructor"'],
    ['en/sign-in-code.txt', '{{code}} {{name}}', 'line 1 has the unknown variable "name"'],
    ['en/sign-in-code.html', '{{#code}}Hello{{/code}}', 'must show {{code}}'],
    ['layout.html', '<p>{{subject}}</p>', 'must show {{content}}'],
    ['en/welcome.txt', '{{> footer}}', 'line 1 uses a partial'],
    ['en/welcome.subject', '\n', 'is empty'],
    ['jp/welcome.txt', 'Hello', 'is not the name of a template. Did you mean ja/welcome.txt?'],
    ['ja/welcome.txt', Buffer.from([0x8a, 0x4a, 0x92, 0xca]), 'line 1 is not in UTF-8'],
  ])('refuses %s that holds %j', (file, content, words) => {
    expect(() => read(folderWith({ [file]: content }))).toThrow(`MAIL_TEMPLATE_DIR: ${file} ${words}`);
  });

  test('refuses a folder that is not there', () => {
    expect(() => read(join(root, 'nowhere'))).toThrow('MAIL_TEMPLATE_DIR: names no folder');
  });
});

describe('sending', () => {
  const TO = 'hanako@example.jp';
  const welcome = compose(sample('welcome'), HANAKO);

  test.each([
    [MARKUP, MARKUP],
    ['A\r\nBcc: other@example.jp', 'A Bcc: other@example.jp'],
    ['=?utf-8?Q?a?=', '=?utf-8?Q?a?='],
  ])('the name %j stays text in a subject', async (lastName, subject) => {
    const overrides = new Map([['en/welcome.subject', '{{lastName}}\n']]);
    const { send, compose, received } = await relay({ overrides, replyTo: '窓口 <help@example.jp>' });
    await send('key', TO, compose(sample('welcome'), { lastName }));
    expect(received).toMatchObject([
      {
        subject,
        recipients: [TO, ...SUPPORT],
        replyTo: { value: [{ name: '窓口', address: 'help@example.jp' }] },
      },
    ]);
  });

  test('a mail for support reaches each of its addresses', async () => {
    const { send, received } = await relay();
    await send('key', undefined, { subject: 'Alert', text: 'Alert' });
    expect(received).toMatchObject([{ recipients: SUPPORT, to: { text: SUPPORT[0] } }]);
  });

  test.each([
    [{ [TO]: 450 }, 'passing'],
    [{ [TO]: 550 }, 'refused'],
    [{ [TO]: 550, [SUPPORT[0]]: 450, [SUPPORT[1]]: 450 }, 'refused'],
    [{ [TO]: 450, [SUPPORT[0]]: 550, [SUPPORT[1]]: 550 }, 'passing'],
    [{ [SUPPORT[0]]: 450, [SUPPORT[1]]: 550 }, 'sent'],
  ])('when the relay answers %j, the outcome is %s', async (answers, outcome) => {
    const { send } = await relay({}, answers);
    const sent = send('key', TO, welcome).then(
      () => 'sent',
      ({ fault }) => fault.kind,
    );
    expect(await sent).toBe(outcome);
  });
});
