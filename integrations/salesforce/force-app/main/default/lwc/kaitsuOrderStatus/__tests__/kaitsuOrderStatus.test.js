import { createElement } from 'lwc';
import { getRecord, notifyRecordUpdateAvailable, updateRecord } from 'lightning/uiRecordApi';
import { getRelatedListRecords } from 'lightning/uiRelatedListApi';
import KaitsuOrderStatus from 'c/kaitsuOrderStatus';

const ORDER_ID = '801000000000001AAA';
const MODIFIED = '2027-01-31T09:00:00.000Z';
const FAILED = { Status: 'Approved', Activation_Status__c: 'Failed' };

let component;

const record = (apiName, id, values) => ({
  apiName,
  id,
  lastModifiedDate: MODIFIED,
  fields: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])),
});
const rendered = () => jest.advanceTimersByTimeAsync(0);
const find = (selector) => component.shadowRoot.querySelector(selector);
const button = () => find('lightning-button');
const rows = () =>
  Object.fromEntries(
    [...component.shadowRoot.querySelectorAll('dt')].map((term) => [
      term.textContent,
      term.nextElementSibling.textContent,
    ]),
  );

function show(values, serviceIds = []) {
  getRecord.emit(record('Order', ORDER_ID, values));
  const items = serviceIds.map((id, index) =>
    record('OrderItem', `item${index}`, { WHMCS_Service_ID__c: id }),
  );
  getRelatedListRecords.emit({ records: items });
  return rendered();
}

beforeEach(() => {
  jest.useFakeTimers();
  jest.clearAllMocks();
  component = createElement('c-kaitsu-order-status', { is: KaitsuOrderStatus });
  component.recordId = ORDER_ID;
  document.body.appendChild(component);
});
afterEach(() => component.remove());

test("shows an activated Order's attempts and WHMCS ids", async () => {
  const order = { Activation_Status__c: 'Activated', Attempt_Count__c: 2, WHMCS_Order_ID__c: '41' };
  await show({ Status: 'Approved', ...order }, ['7', null, '8']);

  expect(getRecord.getLastConfig().recordId).toBe(ORDER_ID);
  expect(rows()).toEqual({
    Status: 'Activated',
    Attempts: '2',
    'WHMCS order': '41',
    'WHMCS services': '7, 8',
  });
});

test('shows an error as text, until the Order no longer has it', async () => {
  const error = { Activation_Error_Code__c: 'WHMCS_REFUSED', Activation_Error_Message__c: '<b>No</b>' };
  await show({ ...FAILED, ...error });
  expect(rows().Error).toBe('WHMCS_REFUSED: <b>No</b>');

  await show({ Status: 'Reactivate', Activation_Status__c: 'Activating' });
  expect([rows(), button()]).toEqual([{ Status: 'Activating', Attempts: '0' }, null]);
});

test('asks again for the Order and its items, but not while hidden or once removed', async () => {
  await show(FAILED, [null]);
  jest.advanceTimersByTime(10_000);
  expect(notifyRecordUpdateAvailable.mock.calls).toEqual([[[{ recordId: ORDER_ID }, { recordId: 'item0' }]]]);

  const hidden = jest.spyOn(document, 'hidden', 'get').mockReturnValue(true);
  jest.advanceTimersByTime(10_000);
  hidden.mockRestore();
  component.remove();
  jest.advanceTimersByTime(10_000);
  expect(notifyRecordUpdateAvailable).toHaveBeenCalledTimes(1);
});

test.each([
  ['Approved', 'Reactivate'],
  ['Reactivate', 'Approved'],
])('a retry moves %s to %s, once for a double click', async (from, to) => {
  await show({ ...FAILED, Status: from });
  button().click();
  button().click();
  await rendered();

  expect(updateRecord.mock.calls).toEqual([
    [{ fields: { Id: ORDER_ID, Status: to } }, { ifUnmodifiedSince: MODIFIED }],
  ]);
});

test.each([
  ['Pending Review', 'Failed'],
  ['Cancelled', 'Failed'],
  ['Approved', 'Activating'],
  ['Approved', 'Activated'],
])('offers no retry for an Order that is %s and %s', async (Status, Activation_Status__c) => {
  await show({ Status, Activation_Status__c });
  expect([rows().Status, button()]).toEqual([Activation_Status__c, null]);
});

test('says why a retry was refused, and lets it be asked again', async () => {
  updateRecord.mockRejectedValueOnce({
    body: { output: { errors: [{ message: 'Fill in the SIM card.' }] } },
  });
  await show(FAILED);
  button().click();
  await rendered();

  expect(find('[role=alert]').textContent).toBe('The retry was not requested: Fill in the SIM card.');
  expect(button().disabled).toBe(false);
});

test('says so when the Order cannot be read', async () => {
  await show(FAILED);
  getRecord.error({ message: 'No access' });
  await rendered();

  expect([find('[role=alert]').textContent, button()]).toEqual([
    'The Order could not be read: No access',
    null,
  ]);
});
