// The org's objects. This table is the simulator's own, so a wrong name or length in the client shows.
import { SalesforceError } from './errors.ts';
import {
  autoNumber,
  checkbox,
  createOnly,
  currency,
  date,
  dateTime,
  email,
  lookup,
  number,
  offering,
  openPicklist,
  phone,
  picklist,
  readOnly,
  required,
  text,
  textArea,
  type Field,
  type FieldSpec,
  type Value,
} from './field-types.ts';

export type SObject = Record<string, Value> & { Id: string };

export interface ObjectType {
  name: string;
  prefix: string;
  /** By name in lower case. */
  fields: Map<string, Field>;
}

const portalKey: FieldSpec = { ...text(255), unique: true, indexed: true };
const anyId: FieldSpec = { type: 'reference', length: 18, indexed: true };
const eightDigits = (from: number): FieldSpec =>
  autoNumber((serial) => String(from + serial).padStart(8, '0'));
const orderType = picklist('Internet', 'SIM', 'VPN', 'Other');

const billingAddress = {
  BillingStreet: textArea(255),
  BillingCity: text(40),
  BillingState: text(80),
  BillingPostalCode: text(20),
  BillingCountry: text(80),
  BillingStateCode: openPicklist,
  BillingCountryCode: openPicklist,
};

function define(name: string, prefix: string, own: Record<string, FieldSpec>): ObjectType {
  const specs: Record<string, FieldSpec> = {
    Id: { type: 'id', length: 18, readOnly: true },
    ...own,
    CreatedDate: readOnly(dateTime),
    LastModifiedDate: readOnly(dateTime),
    SystemModstamp: readOnly(dateTime),
  };
  const fields = Object.entries(specs).map(([field, spec]): [string, Field] => [
    field.toLowerCase(),
    { ...spec, name: field },
  ]);
  return { name, prefix, fields: new Map(fields) };
}

export const OBJECT_TYPES: ObjectType[] = [
  define('RecordType', '012', {
    Name: required(text(80)),
    DeveloperName: required(text(80)),
    SobjectType: required(openPicklist),
    IsPersonType: checkbox,
    IsActive: checkbox,
  }),
  define('Account', '001', {
    RecordTypeId: lookup('RecordType'),
    IsPersonAccount: readOnly(checkbox),
    // Not lookups, since the Contact is saved after its Account, and a winner can itself be merged away.
    PersonContactId: readOnly(anyId),
    MasterRecordId: readOnly(anyId),
    IsDeleted: readOnly(checkbox),
    Name: text(255),
    FirstName: text(40),
    LastName: text(80),
    PersonEmail: email,
    Phone: phone,
    AccountNumber: text(40),
    ...billingAddress,
    Portal_Key__c: portalKey,
    Customer_Number__c: autoNumber((serial) => `SF${100_000 + serial}`),
    Portal_Status__c: offering('Active'),
    Portal_Source__c: offering('New Signup', 'Migrated'),
    WHMCS_Client_ID__c: { ...text(20), indexed: true },
    Id_Verification_Status__c: offering('Submitted', 'Verified', 'Rejected'),
    Id_Rejection_Reason__c: text(255),
    Portal_Last_SignIn__c: dateTime,
    Internet_Eligibility__c: openPicklist,
  }),
  define('Contact', '003', {
    AccountId: readOnly(lookup('Account')),
    FirstName: text(40),
    LastName: required(text(80)),
    Email: email,
  }),
  define('Case', '500', {
    CaseNumber: eightDigits(1000),
    AccountId: lookup('Account'),
    ContactId: lookup('Contact'),
    ContactEmail: readOnly(email),
    Subject: text(255),
    Description: textArea(32_000),
    Origin: offering('Phone', 'Email', 'Web', 'Portal Website', 'Portal Automation'),
    Type: openPicklist,
    Status: { ...openPicklist, initial: 'New' },
    Priority: { ...openPicklist, initial: 'Medium' },
    IsClosed: readOnly(checkbox),
    SuppliedEmail: email,
    SuppliedName: text(80),
    SuppliedPhone: text(40),
    Portal_Key__c: portalKey,
  }),
  define('CaseComment', '00a', {
    ParentId: createOnly(required(lookup('Case'))),
    CommentBody: createOnly(textArea(4000)),
    IsPublished: checkbox,
    CreatedById: readOnly(anyId),
  }),
  define('ContentVersion', '068', {
    Title: text(255),
    PathOnClient: createOnly(required(text(500))),
    VersionData: createOnly(required(textArea(37_500_000))),
    FirstPublishLocationId: createOnly(anyId),
    ContentDocumentId: readOnly(anyId),
    ContentSize: readOnly(number),
    Checksum: readOnly(text(50)),
    FileExtension: readOnly(text(40)),
  }),
  define('ContentDocument', '069', { Title: text(255), LatestPublishedVersionId: readOnly(anyId) }),
  define('ContentDocumentLink', '06A', {
    ContentDocumentId: createOnly(required(lookup('ContentDocument'))),
    LinkedEntityId: createOnly(required(anyId)),
  }),
  define('Pricebook2', '01s', { Name: required(text(255)), IsActive: checkbox, IsStandard: checkbox }),
  define('Product2', '01t', {
    Name: required(text(255)),
    StockKeepingUnit: { ...text(180), indexed: true },
    Description: textArea(4000),
    IsActive: checkbox,
    Product2Categories1__c: orderType,
    Item_Class__c: picklist('Service', 'Activation', 'Installation', 'Add-on'),
    Billing_Cycle__c: picklist('Monthly', 'Onetime'),
    Portal_Catalog__c: checkbox,
    Portal_Accessible__c: checkbox,
    Portal_Valid_From__c: date,
    Portal_Valid_Until__c: date,
    Portal_Feature_Bullets__c: textArea(4000),
    Portal_Hero_Image_URL__c: text(255),
    Portal_Tags__c: text(255),
    Portal_Max_Quantity__c: number,
    Display_Order__c: number,
    Is_Default__c: checkbox,
    Auto_Add__c: checkbox,
    Required_Products__c: textArea(4000),
    Dependent_Products__c: textArea(4000),
    Mutually_Exclusive__c: textArea(4000),
    Instalment_Count__c: number,
    WHMCS_Product_Id__c: number,
    Portal_ConfigOptions_JSON__c: textArea(4000),
    Internet_Plan_Tier__c: openPicklist,
    Internet_Offering_Type__c: openPicklist,
    SIM_Data_Size__c: text(20),
    SIM_Plan_Type__c: openPicklist,
    SIM_Has_Family_Discount__c: checkbox,
    Freebit_Plan_Code__c: text(32),
    VPN_Region__c: openPicklist,
  }),
  define('PricebookEntry', '01u', {
    Pricebook2Id: createOnly(required(lookup('Pricebook2'))),
    Product2Id: createOnly(required(lookup('Product2'))),
    UnitPrice: required(currency),
    IsActive: checkbox,
  }),
  define('Order', '801', {
    OrderNumber: eightDigits(100),
    AccountId: required(lookup('Account')),
    Pricebook2Id: lookup('Pricebook2'),
    EffectiveDate: required(date),
    Status: required(
      picklist(
        'Draft',
        'Pending Review',
        'Approved',
        'Reactivate',
        'Rejected',
        'Cancelled',
        'Activated',
        'Processed',
      ),
    ),
    StatusCode: readOnly(picklist('Draft', 'Activated')),
    TotalAmount: { ...readOnly(currency), initial: 0 },
    Description: textArea(32_000),
    ...billingAddress,
    Portal_Key__c: portalKey,
    Order_Type__c: orderType,
    Activation_Type__c: picklist('Immediate', 'Scheduled'),
    Activation_Scheduled_At__c: dateTime,
    Access_Mode__c: openPicklist,
    SIM_Type__c: picklist('eSIM', 'Physical SIM'),
    EID__c: text(32),
    Promo_Code__c: text(80),
    MNP_Reservation_Number__c: text(10),
    MNP_Expiry_Date__c: date,
    MNP_Phone_Number__c: text(11),
    MNP_Last_Name__c: text(80),
    MNP_First_Name__c: text(80),
    MNP_Last_Name_Kana__c: text(80),
    MNP_First_Name_Kana__c: text(80),
    MNP_Gender__c: openPicklist,
    MNP_Date_Of_Birth__c: date,
    SIM_Card_Product_Number__c: text(15),
    SIM_Card_Phone_Number__c: text(14),
    SIM_Card_ICCID__c: text(20),
    Activation_Status__c: picklist('Not Started', 'Activating', 'Activated', 'Failed'),
    Activation_Error_Code__c: text(80),
    Activation_Error_Message__c: text(255),
    WHMCS_Order_ID__c: text(20),
    ESIM_ICCID__c: text(32),
    Last_Provisioning_At__c: dateTime,
    Attempt_Count__c: number,
  }),
  define('OrderItem', '802', {
    OrderId: createOnly(required(lookup('Order'))),
    PricebookEntryId: createOnly(required(lookup('PricebookEntry'))),
    Product2Id: createOnly(lookup('Product2')),
    Quantity: required(number),
    UnitPrice: required(currency),
    TotalPrice: readOnly(currency),
    ConfigOptions_JSON__c: textArea(4000),
    WHMCS_Service_ID__c: text(20),
  }),
  define('OrderProvisionRequested__e', 'e00', {
    OrderId__c: required(text(18)),
    IdemKey__c: text(255),
    CorrelationId__c: text(255),
  }),
];

/** These can only be queried. */
const SETUP_TYPES: ObjectType[] = [
  define('OrderStatus', '01J', { ApiName: text(255), StatusCode: picklist('Draft', 'Activated') }),
  define('UserPermissionAccess', '0Up', {
    PermissionsActivateOrder: checkbox,
    PermissionsEditActivatedOrders: checkbox,
  }),
  define('PlatformEventChannelMember', '0v8', { EventChannel: text(255), SelectedEntity: text(255) }),
];

/** With Contact, as Salesforce advises an org with person accounts. Kaitsu has no use for its events. */
export const SELECTED_FOR_EVENTS = ['Product2', 'PricebookEntry', 'Account', 'Contact', 'Order'];

/** `Parent.relationship` in lower case, and the child's object and lookup field. */
export const CHILD_RELATIONSHIPS = new Map([
  ['order.orderitems', { name: 'OrderItems', object: 'OrderItem', field: 'OrderId' }],
  ['account.orders', { name: 'Orders', object: 'Order', field: 'AccountId' }],
  ['account.cases', { name: 'Cases', object: 'Case', field: 'AccountId' }],
  ['product2.pricebookentries', { name: 'PricebookEntries', object: 'PricebookEntry', field: 'Product2Id' }],
]);

const typesByName = new Map([...OBJECT_TYPES, ...SETUP_TYPES].map((type) => [type.name.toLowerCase(), type]));

export function objectType(name: string): ObjectType {
  const type = typesByName.get(name.toLowerCase());
  if (!type) throw new SalesforceError('INVALID_TYPE', `sObject type '${name}' is not supported.`);
  return type;
}

export function fieldOf(type: ObjectType, name: string): Field {
  const field = type.fields.get(name.toLowerCase());
  if (!field)
    throw new SalesforceError('INVALID_FIELD', `No such column '${name}' on entity '${type.name}'.`);
  return field;
}
