// Which names are Kaitsu's settings, and which were meant to be.
import type { z } from 'zod';
import { nearMiss } from '../../../domain/input/near-miss.ts';
import { codecServer, dev, service } from '../schema.ts';

const DEPLOYED = { ...codecServer.shape, ...service.shape };

export const SETTINGS: Partial<Record<string, z.ZodType>> = { ...dev.shape, ...DEPLOYED };

const COMPOSE = /^(POSTGRES_PASSWORD|REDIS_PASSWORD|CODEC_URL|COMPOSE_\w+)$/;
/** What Kubernetes sets for each service, such as one named `portal`. */
const SERVICE_LINK = /_(SERVICE_HOST|SERVICE_PORT\w*|PORT|PORT_\d+_\w+)$/;
const OWN_PREFIX = /^(SF|SALESFORCE|WHMCS|FREEBIT|SIM|LIMIT|PROVIDER|PORTAL|MAIL|SMTP|CODEC)_/;

export const isKnown = (name: string): boolean => name in SETTINGS || COMPOSE.test(name);

/** A name with each of its words left out in turn. A single word would match too much. */
const shortened = (name: string): string[] =>
  name
    .split('_')
    .map((_word, index, words) => words.filter((_each, other) => other !== index).join('_'))
    .filter((rest) => rest.includes('_'));

/** The setting with a word more, less or changed, as SF_PRIVATE_KEY_PATH is to SF_PRIVATE_KEY. */
function oneWordOff(name: string): string | undefined {
  const known = Object.keys(DEPLOYED);
  const longParts = shortened(name).filter((rest) => rest.split('_').length > 2);
  return (
    known.find((each) => nearMiss(name, shortened(each)) ?? shortened(name).includes(each)) ??
    known.find((each) => shortened(each).some((rest) => longParts.includes(rest)))
  );
}

export function meantBy(name: string): string | undefined {
  const short = name
    .toUpperCase()
    .replace(/^KAITSU_/, '')
    .replace(/^SALESFORCE_/, 'SF_');
  return nearMiss(short, [...Object.keys(SETTINGS), 'ENV_FILE']) ?? oneWordOff(short);
}

/** The real environment is full of other programs' variables, which are none of Kaitsu's business. */
export function looksLikeASetting(name: string, isSet: (name: string) => boolean): boolean {
  if (
    name === 'ENV_FILE' ||
    (SERVICE_LINK.test(name) && !nearMiss(name.replace(/^KAITSU_/, ''), Object.keys(SETTINGS)))
  )
    return false;
  const meant = meantBy(name);
  return OWN_PREFIX.test(name) || (meant !== undefined && !isSet(meant));
}
