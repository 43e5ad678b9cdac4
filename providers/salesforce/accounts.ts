import { z } from 'zod';
import type { AccountDetails } from '../../domain/account/profile-change.ts';
import type { Account, Profile } from '../../domain/customer.ts';
import { truncate } from '../../domain/text.ts';
import { ProviderError } from '../call.ts';
import { KeptValue } from '../kept-value.ts';
import { addressFields, fromAddress, toAddress } from './addresses.ts';
import { API_ROOT, type SalesforceApi } from './api.ts';
import { hasCode } from './errors.ts';
import { view, type Values, type Where } from './soql.ts';
import { text, whmcsId } from './wire.ts';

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
    portalKey: text,
    ...addressFields,
  }),
  ({ street, city, state, postcode, country, ...account }): Account => ({
    ...account,
    email: account.email?.toLowerCase(),
    lastName: account.lastName ?? '',
    address: toAddress({ street, city, state, postcode, country }),
  }),
);

const idView = view('Account', z.object({ id: z.string() }), ({ id }) => id);

const fate = z.object({ id: z.string(), isDeleted: z.boolean(), mergedInto: text });
type Fate = z.output<typeof fate>;
const fateView = view('Account', fate, (record) => record);

const recordTypeView = view('RecordType', z.object({ id: z.string() }), ({ id }) => id);

export interface PortalFlags {
  source: 'New Signup' | 'Migrated';
  whmcsClientId: number;
}

/** A WHMCS client's details can be longer than Salesforce's fields. */
const personValues = ({ firstName, lastName, phone }: AccountDetails): Values<'Account'> => ({
  firstName: firstName && truncate(firstName, 40),
  lastName: lastName && truncate(lastName, 80),
  phone: phone && truncate(phone, 40),
});

export function accounts(api: SalesforceApi) {
  /** The oldest active person record type that the integration user may use. */
  async function findPersonRecordType(): Promise<string | undefined> {
    const [active, { recordTypeInfos }] = await Promise.all([
      api.select(recordTypeView, { object: 'Account', isPersonType: true, isActive: true }),
      api.describe('Account'),
    ]);
    const denied = recordTypeInfos.filter(({ available }) => !available).map((type) => type.recordTypeId);
    // Salesforce has the last word, since the description may be an hour old.
    return active.find((id) => !denied.includes(id)) ?? active[0];
  }

  const personRecordType = new KeptValue(async () => {
    const id = await findPersonRecordType();
    if (id) return id;
    const detail = 'Salesforce has no active person account record type';
    const cause = { id: 'NO_PERSON_RECORD_TYPE', label: detail };
    throw new ProviderError('Salesforce', 'misconfigured', detail, cause.id, cause);
  });

  /** Also reads the Account back, for the customer number that Salesforce gives it. */
  async function create(values: Values<'Account'>): Promise<Account> {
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
  }

  return {
    findPersonRecordType,

    findAccounts: (where: Where<'Account'>): Promise<Account[]> => api.select(accountView, where),

    createAccount(portalKey: string, profile: Profile): Promise<Account> {
      const { email, address } = profile;
      const values = { portalKey, email, ...personValues(profile) };
      return api.fitting('Account', async (described) => {
        const recordTypeId = await personRecordType.get();
        const place = address && fromAddress(address, described);
        return create({ ...values, ...place, recordTypeId }).catch((error: unknown) => {
          // An administrator may have retired the record type, so the repeat looks for another.
          if (hasCode(error, 'INVALID_CROSS_REFERENCE_KEY')) personRecordType.discard(recordTypeId);
          throw error;
        });
      });
    },

    /** The Account itself, or the one that it was merged into in the end. Undefined if that is deleted. */
    async findSurvivor(id: string): Promise<string | undefined> {
      if ((await api.select(idView, { id })).length > 0) return id;
      const seen = new Set<string>();
      let next: string | undefined = id;
      while (next && !seen.has(next)) {
        seen.add(next);
        const [found]: Fate[] = await api.select(fateView, { id: next }, 'queryAll');
        if (found && !found.isDeleted) return found.id;
        next = found?.mergedInto;
      }
      return undefined;
    },

    /** The Accounts in the Recycle Bin that were merged into this one, directly or not. */
    async listMergedInto(id: string): Promise<string[]> {
      const all = new Set([id]);
      for (const winner of all)
        for (const loser of await api.select(idView, { mergedInto: winner, isDeleted: true }, 'queryAll'))
          all.add(loser);
      return [...all].slice(1);
    },

    setAccountEmail: (id: string, email: string | null): Promise<void> =>
      api.update('Account', id, { email }),

    setAccountDetails: (id: string, details: AccountDetails): Promise<void> =>
      api.fitting('Account', (described) => {
        const place = details.address && fromAddress(details.address, described);
        // A code that the new address has none for must not stay from the old one.
        const codes = place &&
          'stateCode' in place && {
            stateCode: place.stateCode ?? null,
            countryCode: place.countryCode ?? null,
          };
        return api.update('Account', id, { ...personValues(details), ...place, ...codes });
      }),

    clearEligibility: (id: string): Promise<void> => api.update('Account', id, { eligibility: null }),

    linkAccount: (id: string, whmcsClientId: number, email?: string): Promise<void> =>
      api.update('Account', id, { whmcsClientId: String(whmcsClientId), email }),

    flagAccount: (id: string, { source, whmcsClientId }: PortalFlags): Promise<void> =>
      api.update('Account', id, {
        portalStatus: 'Active',
        portalSource: source,
        whmcsClientId: String(whmcsClientId),
      }),
  };
}
