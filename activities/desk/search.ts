// Each system is asked whom a typed WHO may mean. A record that a login is linked to stands for that login.
import type { Account, Customer } from '../../domain/customer.ts';
import { readClues } from '../../domain/desk/clues.ts';
import { loginOf, type LocalMatches, type Person } from '../../domain/desk/person.ts';
import { accountLinks } from '../../providers/account-links.ts';
import { refusedWith } from '../../providers/call.ts';
import type { Dependencies } from '../dependencies.ts';

const present = <T>(values: (T | undefined | 0 | '')[]): T[] => values.filter((value): value is T => !!value);

const asPerson = (user: Customer | undefined, otherwise: Person): Person =>
  user ? loginOf(user) : otherwise;

export function localSearchActivities({ store }: Pick<Dependencies<'workflows'>, 'store'>) {
  const { users, logins, lineRegistry } = store;
  return {
    async searchLogins(who: unknown): Promise<LocalMatches> {
      const { email, userId, accountId, msisdn, phone, name } = readClues(who);
      const owner = msisdn ? await lineRegistry.ownerOf(msisdn) : undefined;
      const ids = name ? await logins.idsNamed(name) : [userId];
      const found = present(
        await Promise.all([
          email && users.findByEmail(email),
          accountId && users.findByAccount(accountId),
          owner?.clientId && users.findByClient(owner.clientId),
          ...present<string>(ids).map(users.findById),
        ]),
      );
      if (found.length > 0) return { people: found.map(loginOf), isCertain: true };
      if (owner?.clientId) return { people: [{ whmcsClientId: owner.clientId }], isCertain: true };
      if (phone) {
        // A household shares a number, so an Account may have it too.
        const callers = await Promise.all((await logins.idsWithPhone(phone[0])).map(users.findById));
        return { people: present(callers).map(loginOf), isCertain: false };
      }
      return { people: email ? [{ email }] : [], isCertain: false };
    },
  };
}

export function accountSearchActivities({
  salesforce,
  store,
}: Pick<Dependencies<'salesforce'>, 'salesforce' | 'store'>) {
  const links = accountLinks(salesforce, store.users);

  async function findAccounts(who: unknown): Promise<Account[]> {
    const { email, phone, customerNumber, accountId, orderId, orderNumber, caseId, caseNumber } =
      readClues(who);
    const records = present(
      await Promise.all([
        orderId && salesforce.findOrders({ id: orderId }),
        orderNumber && salesforce.findOrders({ orderNumber }),
        caseId && salesforce.findCases({ id: caseId }),
        caseNumber && salesforce.findCases({ caseNumber }),
      ]),
    );
    const [id, ...moreIds] = present<string>([
      accountId && (await salesforce.findSurvivor(accountId)),
      ...records.flat().map((record) => record.accountId),
    ]);
    const accounts = await Promise.all([
      id && salesforce.findAccounts({ id: [id, ...moreIds] }),
      email && salesforce.findAccounts({ email }),
      phone && salesforce.findAccounts({ phone }),
      customerNumber && salesforce.findAccounts({ customerNumber }),
    ]);
    return present(accounts).flat();
  }

  return {
    searchAccounts: async (who: unknown): Promise<Person[]> => {
      const people: Person[] = [];
      for (const { id, email, firstName = '', lastName, whmcsClientId } of await findAccounts(who)) {
        const name = `${lastName} ${firstName}`.trim();
        people.push(asPerson(await links.ownerOf(id), { sfAccountId: id, email, name, whmcsClientId }));
      }
      return people;
    },
  };
}

export function clientSearchActivities({ whmcs, store }: Pick<Dependencies<'whmcs'>, 'whmcs' | 'store'>) {
  const findInvoice = (id: number) =>
    whmcs.getInvoice(id).catch((error: unknown) => {
      if (refusedWith(error, 'Invoice ID Not Found')) return undefined;
      throw error;
    });

  return {
    searchClients: async (who: unknown): Promise<Person[]> => {
      const { email, clientId, serviceId, invoiceId } = readClues(who);
      const record = serviceId
        ? await whmcs.findService(serviceId)
        : invoiceId
          ? await findInvoice(invoiceId)
          : undefined;
      const id = clientId ?? record?.clientId;
      // A login can outlive its client.
      const user = id ? await store.users.findByClient(id) : undefined;
      if (user) return [loginOf(user)];
      const client = email ? await whmcs.findClientByEmail(email) : id && (await whmcs.findClient(id));
      if (!client) return [];
      const person = {
        whmcsClientId: client.id,
        email: client.email,
        name: `${client.lastName} ${client.firstName}`,
      };
      return [asPerson(await store.users.findByClient(client.id), person)];
    },
  };
}

export type LocalSearchActivities = ReturnType<typeof localSearchActivities>;
export type AccountSearchActivities = ReturnType<typeof accountSearchActivities>;
export type ClientSearchActivities = ReturnType<typeof clientSearchActivities>;
