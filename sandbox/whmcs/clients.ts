import { randomBytes } from 'node:crypto';
import { tokyoToday } from '../time.ts';
import { edit, nextId, type Books, type Client } from './books.ts';
import { fieldValues, mergeFields, type Params } from './params.ts';
import { PAYMENT_METHOD } from './products.ts';
import { money, read, rowOr, WhmcsError, wrapped, write, type Actions, type Fields } from './wire.ts';

const PROFILE = [
  'firstname',
  'lastname',
  'companyname',
  'email',
  'address1',
  'address2',
  'city',
  'state',
  'postcode',
  'country',
  'phonenumber',
  'notes',
] as const;
const BLANK_PROFILE = Object.fromEntries(PROFILE.map((name) => [name, ''])) as Record<
  (typeof PROFILE)[number],
  string
>;

const REQUIRED = {
  firstname: 'first name',
  lastname: 'last name',
  email: 'email address',
  address1: ' address line 1',
  city: 'city',
  state: 'state',
  postcode: 'postcode',
  phonenumber: 'phone number',
};

const isEmail = (text: string): boolean => /^[^\s@]+@[^\s@]+\.[^\s@]+$/.test(text);

/** Also makes the client's user, unless it is given an owner. */
export function addClient(books: Books, values: Partial<Client> & { email: string }): Client {
  const { email } = values;
  if (!values.owner_user_id && books.users.find('email', email).length > 0)
    throw new WhmcsError('A user already exists with that email address');
  if (books.clients.find('email', email).length > 0)
    throw new WhmcsError('The email address entered is not available for use.');
  const owner = values.owner_user_id ?? nextId(books, 'users');
  if (!values.owner_user_id) books.users.put(owner, { id: owner, email });
  const id = nextId(books, 'clients');
  const defaults = {
    ...BLANK_PROFILE,
    status: 'Active',
    credit: 0,
    datecreated: tokyoToday(),
    customfields: [],
  };
  return books.clients.put(id, { id, userid: id, ...defaults, ...values, owner_user_id: owner });
}

function checkProfile(params: Params): void {
  for (const [name, label] of Object.entries(REQUIRED)) {
    if (!params.text(name)?.trim()) throw new WhmcsError(`You did not enter your ${label}`);
  }
  if (!/^[A-Z]{2}$/.test(params.text('country') ?? '')) throw new WhmcsError('Valid country required');
  if (!/^[\d +.()-]+$/.test(params.text('phonenumber') ?? ''))
    throw new WhmcsError('Invalid telephone phone number');
}

function lookUp(books: Books, id: number | undefined, email: string | undefined, message: string): Client {
  return rowOr(books.clients, id ?? books.clients.find('email', email ?? '')[0]?.id, message);
}

/** A number with no dot after its calling code is taken to be Japanese. */
function splitPhone(phone: string): [callingCode: string, digits: string] {
  const [, callingCode = '81', rest = phone.replace(/^(\+81|0)/, '')] =
    /^\+(\d{1,3})\.(.+)$/.exec(phone) ?? [];
  return [callingCode, rest.replace(/\D/g, '')];
}

function clientToWire(books: Books, client: Client): Fields {
  const [callingCode, digits] = splitPhone(client.phonenumber);
  const owner = books.users.get(client.owner_user_id);
  return {
    ...client,
    client_id: client.id,
    fullname: `${client.firstname} ${client.lastname}`,
    countrycode: client.country,
    phonecc: Number(callingCode),
    phonenumber: digits,
    phonenumberformatted: digits && `+${callingCode}.${digits}`,
    credit: money(client.credit),
    currency: 1,
    currency_code: 'JPY',
    users: wrapped('user', owner ? [{ ...owner, is_owner: true }] : []),
  };
}

export const clientActions: Actions = {
  AddClient: write((books, params) => {
    if (!params.flag('skipvalidation')) checkProfile(params);
    const email = params.text('email') ?? '';
    if (!isEmail(email)) throw new WhmcsError('The email address you entered was not valid');
    const ownerId = params.integer('owner_user_id');
    if (ownerId !== undefined) rowOr(books.users, ownerId, 'Invalid Owner User ID');
    else if (!params.text('password2')) throw new WhmcsError('You did not enter a password');
    const customfields = fieldValues(params.text('customfields'));
    const client = addClient(books, { ...params.pick(PROFILE), email, customfields, owner_user_id: ownerId });
    return { clientid: String(client.id), owner_id: client.owner_user_id };
  }),

  GetClientsDetails: read((books, params) => {
    const [id, email] = [params.integer('clientid'), params.text('email')];
    if (id === undefined && !email) throw new WhmcsError('Either clientid Or email Is Required');
    return { client: clientToWire(books, lookUp(books, id, email, 'Client Not Found')) };
  }),

  UpdateClient: write((books, params) => {
    const client = lookUp(
      books,
      params.integer('clientid'),
      params.text('clientemail'),
      'Client ID Not Found',
    );
    const changes = params.pick([...PROFILE, 'status']);
    if (changes.email !== undefined) {
      if (!isEmail(changes.email)) throw new WhmcsError('The email address entered is not valid');
      if (books.clients.find('email', changes.email).some(({ id }) => id !== client.id))
        throw new WhmcsError('Duplicate Email Address');
    }
    const customfields = mergeFields(client.customfields, fieldValues(params.text('customfields')));
    edit(books.clients, client, { ...changes, customfields });
    return { clientid: String(client.id) };
  }),

  GetPayMethods: read((books, params) => {
    if (!params.text('clientid')) throw new WhmcsError('Client ID Is Required');
    const client = rowOr(books.clients, params.integer('clientid'), 'Client Not Found');
    const paymethods = books.paymethods.find('clientid', client.id).map(({ id, card_last_four }) => ({
      id,
      type: 'RemoteCreditCard',
      description: 'Default Card',
      gateway_name: PAYMENT_METHOD,
      card_last_four,
      expiry_date: '12/39',
      card_type: 'Visa',
      remote_token: JSON.stringify({ customer: `cus_sandbox${client.id}`, method: `pm_sandbox${id}` }),
    }));
    return { clientid: String(client.id), paymethods };
  }),

  CreateSsoToken: read((books, params, origin) => {
    if (!params.text('client_id')) throw new WhmcsError('A valid client_id or user_id is required');
    const { id, status } = rowOr(books.clients, params.integer('client_id'), 'Invalid client_id');
    if (status === 'Closed') throw new WhmcsError(`SSO authentication blocked for client ${id}`);
    const destination = params.text('destination') ?? 'clientarea:homepage';
    const isKnown =
      destination === 'sso:custom_redirect'
        ? params.flag('sso_redirect_path')
        : destination.startsWith('clientarea:');
    if (!isKnown) throw new WhmcsError('Invalid destination');
    const token = randomBytes(20).toString('hex');
    return { access_token: token, redirect_url: `${origin}/oauth/singlesignon.php?access_token=${token}` };
  }),
};
