import { z } from 'zod';
import type { Account, Profile } from '../../domain/customer.ts';
import { ProviderError } from '../call.ts';
import { KeptValue } from '../kept-value.ts';
import { API_ROOT, type SalesforceApi } from './api.ts';
import { view, type Where } from './soql.ts';
import { addressFields, fromAddress, text, toAddress, whmcsId } from './wire.ts';

const accountView = view(
  'Account',
  z.object({
    id: z.string(),
    customerNumber: text,
    email: text,
    firstName: text,
    lastName: text,
    phone: text,
    eligibility: text,
    whmcsClientId: whmcsId,
    ...addressFields,
  }),
  ({ street, city, state, postcode, country, ...account }): Account => ({
    ...account,
    email: account.email?.toLowerCase(),
    lastName: account.lastName ?? '',
    address: toAddress({ street, city, state, postcode, country }),
  }),
);

const recordTypeView = view('RecordType', z.object({ id: z.string() }), ({ id }) => id);

export interface PortalFlags {
  source: 'New Signup' | 'Migrated';
  whmcsClientId: number;
}

export function accounts(api: SalesforceApi) {
  const personRecordType = new KeptValue(async () => {
    const [id] = await api.select(recordTypeView, { object: 'Account', isPersonType: true, isActive: true });
    if (id) return id;
    throw new ProviderError(
      'Salesforce',
      'misconfigured',
      'Salesforce has no active person account record type',
      '',
    );
  });

  return {
    findAccounts: (where: Where<'Account'>): Promise<Account[]> => api.select(accountView, where),

    /** Also reads the Account back, for the customer number that Salesforce gives it. */
    async createAccount(
      portalKey: string,
      { email, firstName, lastName, phone, address }: Profile,
    ): Promise<Account> {
      const recordTypeId = await personRecordType.get();
      const values = {
        recordTypeId,
        portalKey,
        email,
        firstName,
        lastName,
        phone,
        ...(address && fromAddress(address)),
      };
      const fields = accountView.fields.map((field) => api.soql.name('Account', field)).join(',');
      const account = z.preprocess((record) => api.soql.fromWire(accountView, record), accountView.schema);
      const [, created] = await api.allOrNone(
        'create Account',
        [
          { referenceId: 'account', ...api.creation('Account', values) },
          {
            referenceId: 'read',
            method: 'GET',
            url: `${API_ROOT}/sobjects/Account/@{account.id}?fields=${fields}`,
          },
        ],
        z.tuple([z.unknown(), account]),
      );
      return created;
    },

    clearEligibility: (id: string): Promise<void> => api.update('Account', id, { eligibility: null }),

    flagAccount: (id: string, { source, whmcsClientId }: PortalFlags): Promise<void> =>
      api.update('Account', id, {
        portalStatus: 'Active',
        portalSource: source,
        whmcsClientId: String(whmcsClientId),
      }),
  };
}
