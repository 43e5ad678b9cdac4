import { z } from 'zod';
import { LINE_FIELDS, type Service } from '../../domain/billing.ts';
import { toYen, ZERO } from '../../domain/billing/money.ts';
import type { Page } from '../../domain/operations/audit.ts';
import { phpArray, type WhmcsApi } from './api.ts';
import { readPage } from './pages.ts';
import { isSameName, type ServiceNames } from './service-names.ts';
import { acknowledged, date, integer, optionalId, sen, text, wrappedList } from './wire.ts';

const customField = z.object({ id: integer, name: text, value: text });

const wireService = z.object({
  id: integer,
  clientid: integer,
  orderid: integer,
  pid: integer,
  name: text,
  groupname: text,
  domain: text,
  status: z.string(),
  billingcycle: text,
  recurringamount: sen,
  firstpaymentamount: sen.default(ZERO),
  promoid: optionalId,
  regdate: date,
  nextduedate: date,
  notes: text,
  customfields: wrappedList('customfield', customField).catch([]),
  configoptions: wrappedList('configoption', z.object({ id: integer, type: text, value: text })).catch([]),
});
type WireService = z.output<typeof wireService>;

function configuredType({ name, groupname }: WireService, { serviceTypes = [] }: ServiceNames) {
  const typeOf = (own: string) => serviceTypes.find(([listed]) => isSameName(listed, own))?.[1];
  return typeOf(name) ?? typeOf(groupname);
}

function lineFields({ customfields }: WireService, names: ServiceNames): Service['lineFields'] {
  const found = LINE_FIELDS.flatMap((content, place) => {
    const wanted = names.lineFields?.[place];
    // WHMCS lets a field be named `key|Label`.
    const field =
      wanted && customfields.find(({ name }) => name.split('|').some((part) => isSameName(part, wanted)));
    return field ? [[content, { id: field.id, value: field.value }] as const] : [];
  });
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}

const toService = (wire: WireService, names: ServiceNames): Service => ({
  id: wire.id,
  clientId: wire.clientid,
  orderId: wire.orderid,
  productId: wire.pid,
  productName: wire.name,
  groupName: wire.groupname,
  domain: wire.domain,
  status: wire.status,
  billingCycle: wire.billingcycle,
  recurringAmount: toYen(wire.recurringamount),
  recurringSen: wire.recurringamount,
  firstPaymentSen: wire.firstpaymentamount,
  promoId: wire.promoid,
  options: wire.configoptions,
  registeredOn: wire.regdate,
  nextDueDate: wire.nextduedate,
  notes: wire.notes,
  configuredType: configuredType(wire, names),
  lineFields: lineFields(wire, names),
});

const productList = z.object({ products: wrappedList('product', wireService) });

export const servicesReply = (names: ServiceNames) =>
  productList.transform(({ products }) => products.map((wire) => toService(wire, names)));

export interface ServiceChanges {
  notes?: string;
  /** By the field's id. */
  customfields?: Record<number, string>;
  pid?: number;
  recurringamount?: string;
  nextduedate?: string;
  status?: string;
  terminationdate?: string;
}

export function services(api: WhmcsApi) {
  const reply = servicesReply(api.settings);
  return {
    listServices: (filter: { clientid?: number; serviceid?: number; domain?: string }): Promise<Service[]> =>
      api.readAll('GetClientsProducts', filter, reply),

    pageOfServices: (limitstart: number): Promise<Page<Service>> =>
      readPage(
        api,
        {
          action: 'GetClientsProducts',
          inner: 'product',
          item: wireService.transform((wire) => toService(wire, api.settings)),
        },
        { limitstart },
      ),

    findService: async (serviceid: number): Promise<Service | undefined> =>
      (await api.readAll('GetClientsProducts', { serviceid }, reply)).find(({ id }) => id === serviceid),

    updateService: (serviceid: number, { customfields = {}, ...changes }: ServiceChanges): Promise<void> =>
      api.write(
        'UpdateClientProduct',
        {
          serviceid,
          ...changes,
          customfields: Object.keys(customfields).length > 0 ? phpArray(customfields) : undefined,
        },
        acknowledged,
      ),
  };
}
