// What production asks of its settings, beyond their form.
import { SECOND } from '../../../domain/time.ts';
import { count, secretList, words } from '../values.ts';

const MIN_LENGTH = 32;
const PLACEHOLDER =
  /change.?(me|this)|replace.?(me|this|with)|placeholder|example|password|secret|insecure|(^|[ _.-])(test|dev|dummy|sample|todo|your)([ _.-]|$)|^(postgres|redis|admin|kaitsu)$/i;

/** Random bytes seldom take the same three steps twice. `aaaa`, `abab` and `1234` keep taking them. */
function isRepetitive(bytes: Buffer): boolean {
  const steps = bytes.subarray(1).map((byte, index) => byte - bytes.readUInt8(index));
  const runs = Array.from({ length: steps.length - 2 }, (_, index) =>
    steps.subarray(index, index + 3).join(),
  );
  return new Set(runs).size < (runs.length * 2) / 3;
}

const placeholder = (text: string): string | undefined =>
  PLACEHOLDER.test(text) ? 'looks like a placeholder' : undefined;

function weakness(secret: Buffer): string | undefined {
  if (secret.length < MIN_LENGTH) return `is shorter than ${MIN_LENGTH} characters`;
  return isRepetitive(secret) ? 'is too repetitive to be random' : placeholder(secret.toString('latin1'));
}

type Rule = (value: string | undefined) => string | undefined;

const generated =
  (secretsIn: (value: string) => Buffer[], command = 'openssl rand -hex 32'): Rule =>
  (value = '') => {
    const secrets = value ? secretsIn(value) : [];
    const problem = secrets.length === 0 ? 'is not set' : secrets.map(weakness).find(Boolean);
    return problem && `${problem}. Make one with: ${command}`;
  };

const ifSet =
  (rule: (value: string) => string | undefined): Rule =>
  (value) =>
    value && rule(value);

const oneSecret = generated((value) => [Buffer.from(value)]);
const severalSecrets = generated((value) => secretList.parse(value).map((secret) => Buffer.from(secret)));
const passwordInUrl = ifSet((url) =>
  URL.canParse(url) && placeholder(new URL(url).password)
    ? 'has a password that looks like a placeholder'
    : undefined,
);

const RULES: Record<string, Rule> = {
  AUTH_SECRET: oneSecret,
  ID_HASH_KEY: oneSecret,
  CODEC_TOKEN: ifSet(oneSecret),
  SF_WEBHOOK_SECRET: severalSecrets,
  WHMCS_WEBHOOK_SECRET: severalSecrets,
  // Only the first key encrypts. A weak one that is being retired must still open what it sealed.
  PAYLOAD_KEYS: generated(
    (value) => [Buffer.from(words.parse(value)[0]?.split(':')[1] ?? '', 'base64')],
    'echo "1:$(openssl rand -base64 32)"',
  ),
  // Others choose these, so their length is not ours to judge.
  WHMCS_API_SECRET: ifSet(placeholder),
  FREEBIT_OEM_KEY: ifSet(placeholder),
  DATABASE_URL: passwordInUrl,
  REDIS_URL: passwordInUrl,
  PROVIDER_SETTLE_MS: ifSet((value) =>
    (count.safeParse(value).data ?? SECOND) < SECOND
      ? 'is in milliseconds. Under a second, a slow write would be sent twice. Two minutes is 120000'
      : undefined,
  ),
};

/** Those of the named settings that production must not start with, each with its reason. */
export const unfitForProduction = (
  names: string[],
  from: Record<string, string>,
): [name: string, problem: string][] =>
  names.flatMap((name): [string, string][] => {
    const problem = RULES[name]?.(from[name]);
    return problem ? [[name, problem]] : [];
  });
