// A problem never quotes a cell that has not matched a pattern, since any cell of a broken row may hold the hash.
import { z } from 'zod';
import { hashKind, NO_PASSWORD } from '../access/password-hash.ts';
import { fold, typed } from '../input/fold.ts';
import { email } from '../input/person.ts';
import { salesforceId } from '../input/records.ts';
import { readInstant } from './instant.ts';

/** A user as the file gives them. */
export interface UserRow {
  line: number;
  id: string;
  email: string;
  passwordHash: string;
  createdAt?: Date;
  lastLoginAt?: Date;
  whmcsClientId: number;
  sfAccountId: string;
}

export interface SkippedRow {
  line: number;
  problem: string;
}

function refuse(context: z.RefinementCtx, message: string): never {
  context.addIssue({ code: 'custom', message });
  return z.NEVER;
}

const uuid = typed('Must be a UUID', (text) =>
  /^\{?([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})\}?$/
    .exec(fold(text).toLowerCase())
    ?.slice(1)
    .join('-'),
);

const passwordHash = typed(
  'Must be a whole argon2 or bcrypt hash of a usual cost. Empty it, and the customer can reset the password',
  (text) => (hashKind(text) ? text : undefined),
);

const clientId = z.string().transform((raw, context) => {
  const text = fold(raw);
  if (/^\d([.,]\d{1,15})?e\+?\d\d?$/i.test(text))
    return refuse(
      context,
      `Is ${text}, which a spreadsheet may have rounded. Export it again as plain digits`,
    );
  const digits = /^(\d+|\d{1,3}(?:[, ]\d{3})+)(?:[.,]00?)?$/.exec(text)?.[1]?.replace(/\D/g, '');
  const id = Number(digits);
  return id > 0 && id < 2 ** 31 ? id : refuse(context, 'Must be the number of a WHMCS client, such as 1234');
});

const instant = z.string().transform((text, context) => {
  const reading = readInstant(text);
  if (reading instanceof Date) return reading;
  const problem = reading ? `Is ${text}, which can be read as more than one date` : 'Is not a date';
  return refuse(context, `${problem}. Write it as 2024-01-31 09:30:00+09, or empty it`);
});

const cells = z.object({
  id: uuid,
  email,
  password_hash: passwordHash.default(NO_PASSWORD),
  created_at: instant.optional(),
  last_login_at: instant.optional(),
  whmcs_client_id: clientId,
  sf_account_id: z.string().transform(fold).pipe(salesforceId('001')),
});

export const COLUMNS = cells.keyof().options;
export type Column = (typeof COLUMNS)[number];
export const REQUIRED_COLUMNS = COLUMNS.filter((name) => name !== 'created_at' && name !== 'last_login_at');

/** Without what keeps a spreadsheet from reading it as a number. Undefined for each spelling of nothing. */
function valueIn(cell = ''): string | undefined {
  const value = cell.trim().replace(/^="(.*)"$|^'(?=[\d$][^@]*$)/, '$1');
  return /^(|null|\(null\)|\[null\]|\\N)$/i.test(value) ? undefined : value;
}

export function readUserRow(
  line: number,
  cellOf: (column: Column) => string | undefined,
): UserRow | SkippedRow {
  const given = Object.fromEntries(COLUMNS.map((column) => [column, valueIn(cellOf(column))]));
  const { data, error } = cells.safeParse(given, {
    error: ({ input }) => (input === undefined ? 'Is empty' : 'Is too long'),
  });
  if (!data)
    return {
      line,
      problem: error.issues.map(({ path, message }) => `${path.join()}: ${message}.`).join(' '),
    };
  return {
    line,
    id: data.id,
    email: data.email,
    passwordHash: data.password_hash,
    createdAt: data.created_at,
    lastLoginAt: data.last_login_at,
    whmcsClientId: data.whmcs_client_id,
    sfAccountId: data.sf_account_id,
  };
}
