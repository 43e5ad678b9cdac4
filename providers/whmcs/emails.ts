// A client has one email, and the user who owns it and signs in to WHMCS has another.
import { z } from 'zod';
import { ProviderError, refusedWith } from '../call.ts';
import type { WhmcsApi } from './api.ts';
import { isDuplicateEmail } from './clients.ts';
import { acknowledged, integer, list, text, wrappedList } from './wire.ts';

const holder = z.object({ id: integer, email: text.transform((email) => email.toLowerCase()) });

const emailsReply = z
  .object({
    client: holder.extend({
      owner_user_id: integer.optional(),
      users: wrappedList('user', holder).optional(),
    }),
  })
  .transform(({ client: { owner_user_id, users, ...client } }) => ({
    client,
    owner: users?.find(({ id }) => id === owner_user_id),
  }));

/** Stricter than `ifAllowed`: any other denial, such as of the address, may pass, and must not leave a change half made. */
const ifInRole = <T>(call: Promise<T>): Promise<T | undefined> =>
  call.catch((error: unknown) => {
    if (error instanceof ProviderError && /^Invalid Permissions/i.test(error.reason)) return undefined;
    throw error;
  });

export function emails(api: WhmcsApi) {
  return {
    readEmails: (clientid: number) => api.read('GetClientsDetails', { clientid }, emailsReply),

    /** Undefined too if the role may not look. */
    async findUserId(email: string): Promise<number | undefined> {
      const params = { search: email, limitnum: 250 };
      const found = await ifInRole(api.read('GetUsers', params, z.object({ users: list(holder) })));
      return found?.users.find((user) => user.email === email)?.id;
    },

    setClientEmail: (clientid: number, email: string): Promise<void> =>
      api.write('UpdateClient', { clientid, email, skipvalidation: true }, acknowledged),

    /** Does nothing if the role may not. */
    setUserEmail: (user_id: number, email: string): Promise<void> =>
      ifInRole(api.write('UpdateUser', { user_id, email }, acknowledged)),
  };
}

export const isEmailTaken = (error: unknown): boolean =>
  isDuplicateEmail(error) || refusedWith(error, 'Duplicate Email Address');
