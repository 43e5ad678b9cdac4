/** The records that a finding can be about, and what staff call each. */
const RECORD_NAMES = {
  serviceId: 'WHMCS service',
  msisdn: 'line',
  sfOrderId: 'Order',
  whmcsOrderId: 'WHMCS order',
  invoiceId: 'WHMCS invoice',
  email: 'email',
  changeKey: 'change',
};

type RecordType = keyof typeof RECORD_NAMES;

export type Records = { [Type in RecordType]?: string | number };

/** Such as `WHMCS service 12`, always in the same order. */
export const nameRecords = (records: Records): string[] =>
  (Object.keys(RECORD_NAMES) as RecordType[]).flatMap((type) =>
    records[type] === undefined ? [] : [`${RECORD_NAMES[type]} ${records[type]}`],
  );

/** What a kind's check reports. The same records make the same disagreement, whatever the detail says. */
export interface Disagreement {
  records: Records;
  /** What differs, in whole sentences. */
  detail: string;
}
