// Values that are valid, and probably not what was meant. Each gets a warning, and none stops a process.
import { SETTINGS } from './names.ts';
import { count, flag } from '../values.ts';

type Values = Partial<Record<string, string>>;

const SECRET_LISTS = ['SF_WEBHOOK_SECRET', 'WHMCS_WEBHOOK_SECRET'];
const MILLISECONDS = /_MS$|^WEBHOOK_TIMESTAMP_TOLERANCE$/;

const numberOf = (name: string, value?: string): number => Number(SETTINGS[name]?.safeParse(value).data);

/** Far enough below the default to have been meant as seconds or minutes. */
const isTooShort = (name: string, value: string): boolean =>
  MILLISECONDS.test(name) && count.safeParse(value).success && numberOf(name, value) <= numberOf(name) / 50;

const holdsAnother = (value: string): boolean =>
  Object.keys(SETTINGS).some((name) => name.includes('_') && value.includes(`${name}=`));

function doubtAbout(name: string, value: string): string | undefined {
  // As `docker run --env-file` leaves them.
  if (/^(["'])[^"']*\1$/.test(value)) return 'has quotes around it, which count as part of its value';
  if (/\s(#|\/\/|;)\s/.test(value)) return 'seems to end in a comment, which counts as part of its value';
  if (holdsAnother(value)) return 'has another setting in its value. Give each a line of its own';
  if (/[\p{Cc}\p{Cf}]/u.test(value)) return 'holds a character that cannot be seen. Type it again';
  if (SECRET_LISTS.includes(name) && /[;，；、]|[^,\s]\s+[^,\s]/.test(value))
    return 'is split at commas only. Put one between two secrets';
  if (isTooShort(name, value))
    return `is in milliseconds, and looks like seconds or minutes. Its default is ${numberOf(name)}`;
  if (name === 'NODE_ENV' && !['production', 'development', 'test'].includes(value))
    return 'is neither development nor test, so it counts as production';
  return undefined;
}

const TLS_CREDENTIALS = ['TEMPORAL_TLS_CA_PATH', 'TEMPORAL_TLS_CERT_PATH'];

/** Settings that another one leaves without effect. */
function idleSettings(values: Values): string[] {
  const hasTls =
    flag.safeParse(values.TEMPORAL_TLS).data ??
    [...TLS_CREDENTIALS, 'TEMPORAL_API_KEY'].some((name) => values[name]);
  const needs: [names: string[], isMet: unknown, need: string][] = [
    [[...TLS_CREDENTIALS, 'TEMPORAL_TLS_SERVER_NAME'], hasTls, 'TEMPORAL_TLS=true'],
    [['SF_PUBSUB_URL'], values.SF_EVENTS_ENABLED, 'SF_EVENTS_ENABLED=true'],
    [['CODEC_AUDIENCE', 'CODEC_ISSUER'], values.CODEC_JWKS_URL, 'CODEC_JWKS_URL'],
  ];
  return needs.flatMap(([names, isMet, need]) =>
    names.filter((name) => values[name] && !isMet).map((name) => `${name} has no effect without ${need}.`),
  );
}

function shortSettling({ PROVIDER_SETTLE_MS: settle, PROVIDER_TIMEOUT_MS: timeout }: Values): string[] {
  return numberOf('PROVIDER_SETTLE_MS', settle) < numberOf('PROVIDER_TIMEOUT_MS', timeout)
    ? ['PROVIDER_SETTLE_MS is below PROVIDER_TIMEOUT_MS, so a slow write could be sent twice. Raise it.']
    : [];
}

export const doubtsAbout = (values: Record<string, string>): string[] => [
  ...Object.entries(values).flatMap(([name, value]) => {
    const doubt = name in SETTINGS && doubtAbout(name, value);
    return doubt ? `${name} ${doubt}.` : [];
  }),
  ...idleSettings(values),
  ...shortSettling(values),
];
