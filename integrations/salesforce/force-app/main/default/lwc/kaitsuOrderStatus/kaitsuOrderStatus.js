import { api, LightningElement, wire } from 'lwc';
import { getFieldValue, getRecord, notifyRecordUpdateAvailable, updateRecord } from 'lightning/uiRecordApi';
import { getRelatedListRecords } from 'lightning/uiRelatedListApi';
import ERROR_CODE from '@salesforce/schema/Order.Activation_Error_Code__c';
import ERROR_MESSAGE from '@salesforce/schema/Order.Activation_Error_Message__c';
import ACTIVATION_STATUS from '@salesforce/schema/Order.Activation_Status__c';
import ATTEMPTS from '@salesforce/schema/Order.Attempt_Count__c';
import STATUS from '@salesforce/schema/Order.Status';
import WHMCS_ORDER from '@salesforce/schema/Order.WHMCS_Order_ID__c';
import WHMCS_SERVICE from '@salesforce/schema/OrderItem.WHMCS_Service_ID__c';

const REFRESH_MS = 10000;

// An org with its own words for these values changes them here, as in the Flow Kaitsu Retry Activation.
const FAILED = 'Failed';
/** Kaitsu treats the two alike, and hears a change from one to the other as a fresh approval. */
const RETRY_STATUS = { Approved: 'Reactivate', Reactivate: 'Approved' };

const SERVICE_FIELDS = [`${WHMCS_SERVICE.objectApiName}.${WHMCS_SERVICE.fieldApiName}`];

/** A validation rule's own words are under `output`. */
const messageOf = ({ body }) =>
  body?.output?.errors?.[0]?.message ?? [].concat(body)[0]?.message ?? 'Salesforce did not answer.';

export default class KaitsuOrderStatus extends LightningElement {
  @api recordId;

  order;
  items = [];
  readProblem;
  retryProblem;
  isSaving = false;

  @wire(getRecord, {
    recordId: '$recordId',
    fields: [STATUS, ACTIVATION_STATUS],
    optionalFields: [ERROR_CODE, ERROR_MESSAGE, ATTEMPTS, WHMCS_ORDER],
  })
  onOrder({ data, error }) {
    this.order = data;
    this.readProblem = error && `The Order could not be read: ${messageOf(error)}`;
  }

  @wire(getRelatedListRecords, {
    parentRecordId: '$recordId',
    relatedListId: 'OrderItems',
    optionalFields: SERVICE_FIELDS,
  })
  onItems({ data }) {
    this.items = data?.records ?? [];
  }

  // Change events would need View All on Orders, and would spend the deliveries that Kaitsu depends on.
  connectedCallback() {
    this.timer = setInterval(() => document.hidden || this.refresh(), REFRESH_MS);
  }

  disconnectedCallback() {
    clearInterval(this.timer);
  }

  get rows() {
    if (!this.order) return [];
    const services = this.items.map((item) => getFieldValue(item, WHMCS_SERVICE)).filter(Boolean);
    return [
      ['Status', this.field(ACTIVATION_STATUS) ?? 'Not Started'],
      ['Error', [this.field(ERROR_CODE), this.field(ERROR_MESSAGE)].filter(Boolean).join(': ')],
      ['Attempts', String(this.field(ATTEMPTS) ?? 0)],
      ['WHMCS order', this.field(WHMCS_ORDER)],
      ['WHMCS services', services.join(', ')],
    ]
      .filter(([, value]) => value)
      .map(([label, value]) => ({ label, value, labelKey: `${label} label` }));
  }

  get problem() {
    return this.readProblem ?? this.retryProblem;
  }

  get canRetry() {
    return !!this.order && this.field(ACTIVATION_STATUS) === FAILED && this.field(STATUS) in RETRY_STATUS;
  }

  field(name) {
    return getFieldValue(this.order, name);
  }

  refresh() {
    const ids = [this.recordId, ...this.items.map(({ id }) => id)];
    return notifyRecordUpdateAvailable(ids.map((recordId) => ({ recordId })));
  }

  async retry() {
    if (this.isSaving) return;
    this.isSaving = true;
    this.retryProblem = undefined;
    const fields = { Id: this.recordId, [STATUS.fieldApiName]: RETRY_STATUS[this.field(STATUS)] };
    try {
      // Or a page that is behind could approve an Order that has been cancelled since.
      await updateRecord({ fields }, { ifUnmodifiedSince: this.order.lastModifiedDate });
    } catch (error) {
      this.retryProblem = `The retry was not requested: ${messageOf(error)}`;
      this.refresh();
    } finally {
      this.isSaving = false;
    }
  }
}
