import { parsePhoneNumber } from 'awesome-phonenumber';
import { Refusal } from '../faults.ts';
import { longSalesforceId } from '../ids.ts';
import { fold, foldDashes, foldWidths, withoutSeparators } from '../input/fold.ts';
import { email, toE164 } from '../input/person.ts';
import { whmcsId } from '../input/records.ts';
import { lineNumber } from '../lines/copies.ts';

type Spellings = [string, ...string[]];

/** All that a typed WHO may be. `100` can be a WHMCS client or an order, so each is looked for. */
export interface Clues {
  email?: string;
  userId?: string;
  /** In lower case, with no spaces. */
  name?: string;
  msisdn?: string;
  phone?: Spellings;
  customerNumber?: Spellings;
  orderNumber?: Spellings;
  caseNumber?: Spellings;
  accountId?: string;
  orderId?: string;
  caseId?: string;
  clientId?: number;
  serviceId?: number;
  invoiceId?: number;
}

const SALESFORCE_IDS: Record<string, keyof Clues> = { '001': 'accountId', '801': 'orderId', '500': 'caseId' };

/** People leave out the zeros that Salesforce puts before its numbers. */
const padded = (digits: string): Spellings => [digits.padStart(8, '0'), digits];

/** Such as `order 100` or `client #7`. */
function named(text: string): Clues | undefined {
  const [, kind, digits = ''] = /^(client|service|invoice|order|case)[\s#:]*(\d+)$/i.exec(text) ?? [];
  const word = kind?.toLowerCase();
  if (word === 'order' || word === 'case') return { [`${word}Number`]: padded(digits) };
  return word ? { [`${word}Id`]: whmcsId.safeParse(digits).data } : undefined;
}

function recordId(text: string): Clues | undefined {
  if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)) return { userId: text.toLowerCase() };
  const [kind, id] = [SALESFORCE_IDS[text.slice(0, 3)], longSalesforceId(text)];
  return kind && id ? { [kind]: id } : undefined;
}

/** Salesforce compares a phone number as text, and staff write it in several ways. */
function phoneSpellings(text: string): Spellings | undefined {
  const e164 = toE164(text);
  const { national = '', international = '' } = parsePhoneNumber(e164 ?? '').number ?? {};
  return e164 ? [e164, national, withoutSeparators(national), international] : undefined;
}

function number(text: string): Clues {
  const bare = withoutSeparators(text).replace(/^#/, '').toUpperCase();
  const isDigits = /^\d+$/.test(bare);
  const spellings: Spellings = [bare, text.toUpperCase()];
  return {
    msisdn: lineNumber(text),
    phone: phoneSpellings(text),
    customerNumber: spellings,
    orderNumber: isDigits ? padded(bare) : spellings,
    clientId: bare.startsWith('0') ? undefined : whmcsId.safeParse(bare).data,
  };
}

export function readClues(who: unknown): Clues {
  const typed = typeof who === 'string' || typeof who === 'number' ? String(who) : '';
  const text = foldDashes(typed);
  if (text === '' || text.length > 200 || /\p{Cc}/u.test(text)) {
    throw new Refusal('VALIDATION_FAILED', {
      detail:
        'Name the customer by an email, a name, a customer, phone or order number, or a record id, as in { "who": "taro@example.jp" }.',
    });
  }
  if (!text.includes('@')) {
    if (/\d/.test(text)) return named(text) ?? recordId(text) ?? number(text);
    return {
      name: foldWidths(typed)
        .replace(/ ?(様|さま|さん)$|[ ,、・]/g, '')
        .toLowerCase(),
    };
  }
  // As a mail program copies it: `Taro <taro@example.jp>`.
  const { data } = email.safeParse(/<(.+)>/.exec(text)?.[1] ?? text.replace(/^mailto:/i, ''));
  if (data) return { email: data };
  throw new Refusal('VALIDATION_FAILED', { detail: `"${fold(typed)}" is not an email address.` });
}
