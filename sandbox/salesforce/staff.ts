import { Router } from 'express';
import { z } from 'zod';
import { staffBody } from '../http.ts';
import { tokyoToday } from '../time.ts';
import { longId } from './ids.ts';
import { deleteAccount, mergeAccounts } from './merge.ts';
import type { Org } from './org.ts';
import { recordBody } from './request.ts';
import { objectType } from './schema.ts';
import { PERSON_RECORD_TYPE_ID, PRICEBOOK_ID } from './seed.ts';
import { OWN_WORDS } from './words.ts';

type Sent = Record<string, unknown>;

const idIn = (value: unknown): string | undefined => (typeof value === 'string' ? longId(value) : undefined);

/** An item may name its product in place of its price book entry. */
function itemDefaults(org: Org, { PricebookEntryId, Product2Id }: Sent): Sent {
  const entry =
    org.find('PricebookEntry', idIn(PricebookEntryId)) ??
    org
      .table('PricebookEntry')
      .find('Product2Id', idIn(Product2Id) ?? '')
      .find(({ Pricebook2Id }) => Pricebook2Id === PRICEBOOK_ID);
  return { Quantity: 1, ...(entry && { PricebookEntryId: entry.Id, UnitPrice: entry.UnitPrice }) };
}

/** What Salesforce's own screens would fill in. */
const DEFAULTS: Partial<Record<string, (org: Org, sent: Sent) => Sent>> = {
  Account: (_org, { Name }) => (Name ? {} : { RecordTypeId: PERSON_RECORD_TYPE_ID, LastName: 'Customer' }),
  Order: () => ({
    Pricebook2Id: PRICEBOOK_ID,
    EffectiveDate: tokyoToday(),
    Status: 'Pending Review',
    Activation_Status__c: 'Not Started',
  }),
  OrderItem: itemDefaults,
  Product2: () => ({ IsActive: true }),
  PricebookEntry: () => ({ Pricebook2Id: PRICEBOOK_ID, IsActive: true }),
};

export function salesforceStaffRoutes(org: Org): Router {
  return Router()
    .get('/sandbox/salesforce/value-map', (_request, response) => {
      response.json(OWN_WORDS);
    })
    .post('/sandbox/salesforce/Account/:id/merge', (request, response) => {
      const { into, ...picked } = staffBody(request, z.looseObject({ into: z.string() }));
      mergeAccounts(org, request.params.id, into, picked);
      response.json({ id: into });
    })
    .delete('/sandbox/salesforce/Account/:id', (request, response) => {
      deleteAccount(org, request.params.id);
      response.json({});
    })
    .post('/sandbox/salesforce/:type', (request, response) => {
      const { name } = objectType(request.params.type);
      const sent = staffBody(request, recordBody);
      response.json({
        id: org.create(name, { ...DEFAULTS[name]?.(org, sent), ...sent }, { isStaff: true }).Id,
      });
    })
    .patch('/sandbox/salesforce/:type/:id', (request, response) => {
      const { type, id } = request.params;
      response.json({ id: org.update(type, id, staffBody(request, recordBody), { isStaff: true }).Id });
    });
}
