import { randomBytes } from 'node:crypto';
import { parsePhoneNumber } from 'awesome-phonenumber';
import { z } from 'zod';
import { YEN, type BillingClient, type PayMethod } from '../../domain/billing.ts';
import { ZERO } from '../../domain/billing/money.ts';
import { canPay } from '../../domain/billing/pay-methods.ts';
import type { Address, Profile } from '../../domain/customer.ts';
import { tokyoDate } from '../../domain/time.ts';
import { refusedWith } from '../call.ts';
import { phpArray, type Params, type WhmcsApi } from './api.ts';
import { isLostClient } from './lost-client.ts';
import { pricing } from './pricing.ts';
import { acknowledged, flag, integer, list, optionalText, sen, text } from './wire.ts';

export interface ClientChanges extends Partial<Omit<Profile, 'email'>> {
  status?: 'Active' | 'Inactive';
  notes?: string;
  customerNumber?: string;
}

export const clientReply = (customerNumberFieldId: number) =>
  z
    .object({
      client: z.object({
        id: integer,
        email: text,
        firstname: text,
        lastname: text,
        companyname: optionalText,
        address1: text,
        address2: optionalText,
        city: text,
        state: text,
        postcode: text,
        country: text,
        phonenumberformatted: optionalText,
        status: z.string(),
        notes: text,
        currency_code: optionalText,
        credit: sen.catch(ZERO),
        taxexempt: flag,
        disableautocc: flag,
        customfields: list(z.object({ id: integer, value: optionalText })),
      }),
    })
    .transform(({ client }): BillingClient => {
      const { address1, address2, city, state, postcode, country } = client;
      return {
        id: client.id,
        email: client.email.toLowerCase(),
        firstName: client.firstname,
        lastName: client.lastname,
        company: client.companyname,
        phone: client.phonenumberformatted?.replace(/[^+\d]/g, ''),
        address: { address1, address2, city, state, postcode, country },
        status: client.status,
        notes: client.notes,
        currency: client.currency_code,
        creditSen: client.credit,
        isTaxExempt: client.taxexempt,
        isAutoChargeOff: client.disableautocc,
        customerNumber: client.customfields.find(({ id }) => id === customerNumberFieldId)?.value,
      };
    });

// Only these fields are read, so a gateway's token never leaves this file.
export const payMethodsReply = z
  .object({
    paymethods: list(
      z.object({
        id: integer,
        type: text,
        description: text,
        gateway_name: optionalText,
        card_last_four: optionalText,
        expiry_date: optionalText,
      }),
    ),
  })
  .transform(({ paymethods }): PayMethod[] =>
    paymethods.map(({ gateway_name, card_last_four, expiry_date, ...rest }) => ({
      ...rest,
      gateway: gateway_name,
      lastFour: card_last_four,
      expiry: expiry_date,
    })),
  );

/** WHMCS stores `+81.9012345678`. */
function dottedPhone(e164: string): string {
  const significant = parsePhoneNumber(e164).number?.significant;
  return significant ? `${e164.slice(0, -significant.length)}.${significant}` : e164;
}

const addressParams = (address: Address): Params => ({ ...address, address2: address.address2 ?? '' });

export function clients(api: WhmcsApi) {
  const { customerNumberFieldId } = api.settings;
  const details = clientReply(customerNumberFieldId);

  const clientParams = ({ address, phone, customerNumber, ...client }: ClientChanges): Params => ({
    firstname: client.firstName,
    lastname: client.lastName,
    companyname: client.company,
    status: client.status,
    notes: client.notes,
    phonenumber: phone && dottedPhone(phone),
    customfields: customerNumber && phpArray({ [customerNumberFieldId]: customerNumber }),
    ...(address && addressParams(address)),
  });

  async function findBy(key: { clientid: number } | { email: string }): Promise<BillingClient | undefined> {
    try {
      return await api.read('GetClientsDetails', key, details);
    } catch (error) {
      if (isLostClient(error)) return undefined;
      throw error;
    }
  }

  return {
    getClient: (clientid: number): Promise<BillingClient> =>
      api.read('GetClientsDetails', { clientid }, details),

    /** Undefined if it is deleted, as the loser of a merge is. */
    findClient: (clientid: number) => findBy({ clientid }),

    findClientByEmail: (email: string) => findBy({ email }),

    async addClient(email: string, client: ClientChanges): Promise<number> {
      // Customers reach WHMCS by sign-on link, so nobody needs to know this password.
      const password2 = `${randomBytes(24).toString('base64url')}aZ9`;
      // A new installation's default is dollars.
      const currency = (await pricing(api).listCurrencies())?.find(({ code }) => code === YEN)?.id;
      const params = { ...clientParams(client), email, password2, currency, noemail: true };
      return (await api.write('AddClient', params, z.object({ clientid: integer }))).clientid;
    },

    /** A required field that is not being changed, and that an old client lacks, must not stop the change. */
    updateClient: (clientid: number, changes: ClientChanges): Promise<void> =>
      api.write('UpdateClient', { clientid, ...clientParams(changes), skipvalidation: true }, acknowledged),

    /** Whether WHMCS's cron charges the client's card for what is due. */
    setAutoCharge: (clientid: number, isOn: boolean): Promise<void> =>
      api.write('UpdateClient', { clientid, disableautocc: !isOn, skipvalidation: true }, acknowledged),

    canAnyPay: (methods: PayMethod[]): boolean =>
      methods.some((method) => canPay(method, api.settings.paymentMethod, tokyoDate(Date.now()))),

    listPayMethods: (clientid: number): Promise<PayMethod[]> =>
      api.read('GetPayMethods', { clientid }, payMethodsReply),
  };
}

export const isDuplicateEmail = (error: unknown): boolean =>
  refusedWith(error, 'A user already exists', 'The email address entered is not available');
