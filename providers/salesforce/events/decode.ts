// The one mapping from Avro payloads to the events that the product knows.
import avro from 'avsc';
import { z } from 'zod';
import { longSalesforceId } from '../../../domain/ids.ts';
import { orderId } from '../../../domain/input/records.ts';
import { CLIENT_NAME } from '../api.ts';
import type { Soql } from '../soql.ts';
import { isSameWord } from '../values.ts';

export interface RecordChange {
  is: 'change';
  object: string;
  type: string;
  /** Undefined where Salesforce does not say which records: an overflow, or a wildcard such as `001*`. */
  ids?: string[];
  /** Salesforce says that something changed, but not what. */
  isGap: boolean;
  isOwn: boolean;
  at: string;
  /** An Order's new `Status`, in Kaitsu's word, if this change set it. */
  status?: string;
  /** Present on creation, and on a move to another Account. */
  accountId?: string;
}

export type SalesforceEvent =
  | RecordChange
  | { is: 'provision-request'; sfOrderId: string; at: string }
  | { is: 'undecodable'; problem: string };

export type Schema = avro.types.RecordType;

// avsc's own `long` throws beyond 2^53, which `commitNumber` may pass. The times that are read here stay exact.
const long = avro.types.LongType.__with({
  fromBuffer: (bytes: Buffer) => Number(bytes.readBigInt64LE()),
  toBuffer: (value: number) => Buffer.from(BigInt64Array.of(BigInt(value)).buffer),
  fromJSON: Number,
  toJSON: Number,
  isValid: Number.isInteger,
  compare: (a: number, b: number) => Math.sign(a - b),
});

/** Undefined for what is not the schema of a record. */
export function parseSchema(json: string): Schema | undefined {
  try {
    const type = avro.Type.forSchema(JSON.parse(json) as avro.Schema, { registry: { long } });
    return type instanceof avro.types.RecordType ? type : undefined;
  } catch {
    return undefined;
  }
}

const instant = z.number().transform((epochMs) => new Date(epochMs).toISOString());
const optionalText = z.string().nullish();

const changeHeader = z.object({
  entityName: z.string(),
  recordIds: z.array(z.string()),
  changeType: z.string(),
  changeOrigin: z.string(),
  commitTimestamp: instant,
  changedFields: z.array(z.string()),
});

/** Bit n of the bitmap is the schema's field n. Entries such as `4-0x10` are about a compound field's parts. */
function changedNames(schema: Schema, bitmaps: string[]): string[] {
  const bits = BigInt(bitmaps.find((bitmap) => bitmap.startsWith('0x')) ?? 0);
  return schema.fields.filter((_, index) => (bits >> BigInt(index)) & 1n).map(({ name }) => name);
}

function toChange(soql: Soql, schema: Schema, record: Record<string, unknown>): RecordChange {
  const header = changeHeader.parse(record.ChangeEventHeader);
  const type = header.changeType.replace(/^GAP_/, '');
  const ids = header.recordIds.map(longSalesforceId);
  const statusField =
    Object.keys(record).find((name) => isSameWord(name, soql.name('Order', 'status'))) ?? '';
  const setsStatus = type !== 'UPDATE' || changedNames(schema, header.changedFields).includes(statusField);
  const status =
    header.entityName === 'Order' && setsStatus ? optionalText.parse(record[statusField]) : undefined;
  return {
    is: 'change',
    object: header.entityName,
    type,
    ids: type !== 'OVERFLOW' && ids.every((id) => id !== undefined) ? ids : undefined,
    isGap: type !== header.changeType,
    isOwn: header.changeOrigin.split(';').includes(`client=${CLIENT_NAME}`),
    at: header.commitTimestamp,
    status: status ? soql.words('Order', 'status').ours(status) : undefined,
    accountId: longSalesforceId(optionalText.parse(record.AccountId) ?? ''),
  };
}

function toProvisionRequest(soql: Soql, record: Record<string, unknown>): SalesforceEvent {
  const field = soql.name('OrderProvisionRequested__e', 'orderId').toLowerCase();
  const [, id] = Object.entries(record).find(([name]) => name.toLowerCase() === field) ?? [];
  return { is: 'provision-request', sfOrderId: orderId.parse(id), at: instant.parse(record.CreatedDate) };
}

/** Never throws, since an event that cannot be read must not hold up those behind it. */
export function decodeEvent(soql: Soql, schema: Schema | undefined, payload: Buffer): SalesforceEvent {
  if (!schema) return { is: 'undecodable', problem: 'Salesforce has no usable schema for it' };
  try {
    const record = schema.fromBuffer(payload) as Record<string, unknown>;
    return 'ChangeEventHeader' in record ? toChange(soql, schema, record) : toProvisionRequest(soql, record);
  } catch (error) {
    // The error's own text could quote a customer's data.
    const problem =
      error instanceof z.ZodError ? 'a field is missing or wrong' : 'it does not fit its schema';
    return { is: 'undecodable', problem };
  }
}
