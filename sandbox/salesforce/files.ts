// A file is three records: its version, its document, and a link to the record that it was published to.
import { createHash } from 'node:crypto';
import { extname } from 'node:path';
import type { Query } from '@jetstreamapp/soql-parser-js';
import { deleted, malformedQuery, SalesforceError } from './errors.ts';
import type { Value } from './field-types.ts';
import { makeId } from './ids.ts';
import type { Records } from './records.ts';
import type { SObject } from './schema.ts';

const LOCATIONS = ['Account', 'Case', 'Order'];

/** What follows from a new version's own fields. */
export function contentVersion(org: Records, record: SObject, before?: SObject): Record<string, Value> {
  if (before) return {};
  const { FirstPublishLocationId: locationId, PathOnClient, VersionData } = record;
  const location = LOCATIONS.map((object) => org.find(object, locationId)).find(Boolean);
  if (locationId && !location)
    throw new SalesforceError('INVALID_CROSS_REFERENCE_KEY', 'invalid cross reference id', [
      'FirstPublishLocationId',
    ]);
  if (location?.IsDeleted) throw deleted(400);
  const bytes = Buffer.from(String(VersionData), 'base64');
  if (bytes.toString('base64') !== VersionData)
    throw new SalesforceError('JSON_PARSER_ERROR', 'Cannot deserialize instance of base64 for VersionData');
  return {
    Title: record.Title ?? PathOnClient ?? null,
    ContentDocumentId: makeId('069', org.table('ContentDocument').size + 1),
    ContentSize: bytes.length,
    Checksum: createHash('md5').update(bytes).digest('hex'),
    FileExtension: extname(String(PathOnClient)).slice(1).toLowerCase() || null,
  };
}

/** The records that are saved with a new version, by object. */
export function recordsOfFile(org: Records, version: SObject): [string, SObject][] {
  const { Title = null, FirstPublishLocationId: LinkedEntityId } = version;
  const ContentDocumentId = String(version.ContentDocumentId);
  const document = { Id: ContentDocumentId, Title, LatestPublishedVersionId: version.Id };
  if (!LinkedEntityId) return [['ContentDocument', document]];
  const Id = makeId('06A', org.table('ContentDocumentLink').size + 1);
  return [
    ['ContentDocument', document],
    ['ContentDocumentLink', { Id, ContentDocumentId, LinkedEntityId }],
  ];
}

export function checkLinkQuery({ sObject, where }: Query): void {
  const isNarrow = /"field":"(Id|ContentDocumentId|LinkedEntityId)"/i.test(JSON.stringify(where ?? {}));
  if (sObject?.toLowerCase() === 'contentdocumentlink' && !isNarrow)
    throw malformedQuery(
      'Implementation restriction: ContentDocumentLink requires a filter by Id, ContentDocumentId or LinkedEntityId',
    );
}
