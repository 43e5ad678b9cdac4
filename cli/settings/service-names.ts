import { z } from 'zod';
import { LINE_FIELDS, SERVICE_TYPES, type ServiceType } from '../../domain/billing.ts';
import { isSameName } from '../../providers/whmcs/service-names.ts';
import { text } from './values.ts';

/** A Japanese keyboard types the comma in full width. */
const items = text.transform((value) => value.split(/[,，、]/).map((item) => item.trim()));

/** A name's place says what its field holds, so an empty one keeps its place. */
export const lineFields = items.refine(
  (names) => names.slice(LINE_FIELDS.length).every((name) => name === ''),
  'must name at most three custom fields: for the number, the ICCID and the EID',
);

export const serviceTypes = items.pipe(
  z.transform((pairs: string[], context) =>
    pairs.filter(Boolean).map((pair): [string, ServiceType] => {
      const [, name, typed = ''] = /^(.+?)\s*[:：]\s*([^:：]+)$/.exec(pair) ?? [];
      const type = SERVICE_TYPES.find((known) => isSameName(known, typed));
      if (name && type) return [name, type];
      const message = `must be name:type pairs, separated by commas, each type one of ${SERVICE_TYPES.join(', ')}`;
      context.issues.push({ code: 'custom', message, input: pair });
      return z.NEVER;
    }),
  ),
);
