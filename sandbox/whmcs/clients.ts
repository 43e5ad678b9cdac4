import { randomBytes } from 'node:crypto';
import { paged, read, write, type Actions } from './action.ts';
import { edit, nextId, today, type Books } from './books.ts';
import { currencyCode, currencyOrDefault } from './installation.ts';
import { fieldValues, mergeFields, type Params } from './params.ts';
import type { Client } from './records.ts';
import { money, rowOr, WhmcsError, wrapped, type Fields } from './wire.ts';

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
  'language',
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
    taxexempt: false,
    disableautocc: false,
    marketing_emails_opt_in: false,
    datecreated: today(books),
    customfields: [],
  };
  const currency = currencyOrDefault(books, values.currency);
  return books.clients.put(id, { id, userid: id, ...defaults, ...values, currency, owner_user_id: owner });
}

function checkProfile(params: Params): void {
  for (const [name, label] of Object.entries(REQUIRED)) {
    if (!params.text(name)?.trim()) throw new WhmcsError(`You did not enter your ${label}`);
  }
  if (!/^[A-Z]{2}$/.test(params.text('country') ?? '')) throw new WhmcsError('Valid country required');
  if (!/^[\d +.()-]+$/.test(params.text('phonenumber') ?? ''))
    throw new WhmcsError('Invalid telephone phone number');
}

function checkCustomFields({ profile }: Books, params: Params): void {
  if (profile.has('required-client-field') && !params.flag('skipvalidation'))
    throw new WhmcsError('You did not provide required custom field value for Date of birth');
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
    currency_code: currencyCode(client.currency),
    users: wrapped('user', owner ? [{ ...owner, is_owner: true }] : []),
  };
}

const deprecation = ({ profile }: Books, what: string): Fields =>
  profile.has('whmcs-warnings') ? { warning: `${what} is deprecated, and will be removed.` } : {};

function startsWith(params: Params, ...texts: string[]): boolean {
  const search = params.text('search')?.toLowerCase();
  return !search || texts.some((text) => text.toLowerCase().startsWith(search));
}

function matchingClients({ clients }: Books, params: Params): Client[] {
  const status = params.text('status');
  const field = params.text('orderby') === 'id' ? 'id' : 'lastname';
  const direction = params.text('sorting')?.toUpperCase() === 'DESC' ? -1 : 1;
  const isWanted = (client: Client): boolean =>
    (!status || client.status === status) &&
    startsWith(params, client.email, client.firstname, client.lastname, client.companyname);
  // Every page of a whole list comes through here, so that case does the least for each client.
  const all = [...clients.values()];
  const wanted = status || params.text('search') ? all.filter(isWanted) : all;
  return field === 'id'
    ? wanted.sort((a, b) => direction * (a.id - b.id))
    : wanted.sort((a, b) => direction * (Number(a.lastname > b.lastname) - Number(a.lastname < b.lastname)));
}

export const clientActions: Actions = {
  AddClient: write((books, params) => {
    if (!params.flag('skipvalidation')) checkProfile(params);
    checkCustomFields(books, params);
    const email = params.text('email') ?? '';
    if (!isEmail(email)) throw new WhmcsError('The email address you entered was not valid');
    const ownerId = params.integer('owner_user_id');
    if (ownerId !== undefined) rowOr(books.users, ownerId, 'Invalid Owner User ID');
    else if (!params.text('password2')) throw new WhmcsError('You did not enter a password');
    const customfields = fieldValues(params.text('customfields'));
    const client = addClient(books, {
      ...params.pick(PROFILE),
      email,
      customfields,
      currency: params.integer('currency'),
      marketing_emails_opt_in: params.flag('marketingoptin'),
      owner_user_id: ownerId,
    });
    const warning = deprecation(books, 'Storing a card with the client');
    return { clientid: String(client.id), owner_id: client.owner_user_id, ...warning };
  }),

  GetClientsDetails: read((books, params) => {
    const [id, email] = [params.integer('clientid'), params.text('email')];
    if (id === undefined && !email) throw new WhmcsError('Either clientid Or email Is Required');
    const client = clientToWire(books, lookUp(books, id, email, 'Client Not Found'));
    return { client, ...deprecation(books, 'Reading client fields from the top level') };
  }),

  GetClients: read((books, params) =>
    paged(params, 'client', matchingClients(books, params), (client) => {
      const { id, firstname, lastname, companyname, email, datecreated, status } = client;
      return { id, firstname, lastname, companyname, email, datecreated, groupid: 0, status };
    }),
  ),

  GetUsers: read((books, params) => {
    const found = [...books.users.values()].filter(({ email }) => startsWith(params, email));
    const start = params.integer('limitstart') ?? 0;
    const users = found.slice(start, start + (params.integer('limitnum') || 25)).map((user) => ({
      ...user,
      clients: books.clients.find('owner_user_id', user.id).map(({ id }) => ({ id, isOwner: true })),
    }));
    return { totalresults: found.length, startnumber: start, numreturned: users.length, users };
  }),

  UpdateUser: write((books, params) => {
    const user = rowOr(books.users, params.integer('user_id'), 'Invalid User ID requested');
    const email = params.text('email') ?? user.email;
    if (!isEmail(email)) throw new WhmcsError('The email address entered is not valid');
    if (books.users.find('email', email).some(({ id }) => id !== user.id))
      throw new WhmcsError('A user already exists with that email address');
    edit(books.users, user, { email });
    return { user_id: user.id };
  }),

  UpdateClient: write((books, params) => {
    const client = lookUp(
      books,
      params.integer('clientid'),
      params.text('clientemail'),
      'Client ID Not Found',
    );
    checkCustomFields(books, params);
    const changes = params.pick([...PROFILE, 'status']);
    if (changes.email !== undefined) {
      if (!isEmail(changes.email)) throw new WhmcsError('The email address entered is not valid');
      if (books.clients.find('email', changes.email).some(({ id }) => id !== client.id))
        throw new WhmcsError('Duplicate Email Address');
    }
    const customfields = mergeFields(client.customfields, fieldValues(params.text('customfields')));
    edit(books.clients, client, {
      ...changes,
      customfields,
      currency: params.integer('currency') ?? client.currency,
      taxexempt: params.optionalFlag('taxexempt') ?? client.taxexempt,
      disableautocc: params.optionalFlag('disableautocc') ?? client.disableautocc,
      marketing_emails_opt_in: params.optionalFlag('marketingoptin') ?? client.marketing_emails_opt_in,
    });
    return { clientid: String(client.id), ...deprecation(books, 'Storing a card with the client') };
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
