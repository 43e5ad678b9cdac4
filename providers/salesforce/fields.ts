import { z } from 'zod';

/** Every Salesforce field that the product reads or writes, by the name that the code uses for it. */
export const DEFAULT_FIELDS = {
  Account: {
    id: 'Id',
    recordTypeId: 'RecordTypeId',
    firstName: 'FirstName',
    lastName: 'LastName',
    email: 'PersonEmail',
    phone: 'Phone',
    street: 'BillingStreet',
    city: 'BillingCity',
    state: 'BillingState',
    postcode: 'BillingPostalCode',
    country: 'BillingCountry',
    stateCode: 'BillingStateCode',
    countryCode: 'BillingCountryCode',
    contactId: 'PersonContactId',
    isDeleted: 'IsDeleted',
    mergedInto: 'MasterRecordId',
    portalKey: 'Portal_Key__c',
    customerNumber: 'Customer_Number__c',
    portalStatus: 'Portal_Status__c',
    portalSource: 'Portal_Source__c',
    whmcsClientId: 'WHMCS_Client_ID__c',
    eligibility: 'Internet_Eligibility__c',
  },
  Case: {
    id: 'Id',
    caseNumber: 'CaseNumber',
    accountId: 'AccountId',
    contactId: 'ContactId',
    subject: 'Subject',
    description: 'Description',
    origin: 'Origin',
    status: 'Status',
    priority: 'Priority',
    isClosed: 'IsClosed',
    email: 'SuppliedEmail',
    createdAt: 'CreatedDate',
    lastUpdatedAt: 'LastModifiedDate',
    portalKey: 'Portal_Key__c',
  },
  RecordType: { id: 'Id', object: 'SobjectType', isPersonType: 'IsPersonType', isActive: 'IsActive' },
  Product2: {
    sku: 'StockKeepingUnit',
    name: 'Name',
    description: 'Description',
    isActive: 'IsActive',
    orderType: 'Product2Categories1__c',
    itemClass: 'Item_Class__c',
    billingCycle: 'Billing_Cycle__c',
    listed: 'Portal_Catalog__c',
    orderable: 'Portal_Accessible__c',
    validFrom: 'Portal_Valid_From__c',
    validUntil: 'Portal_Valid_Until__c',
    features: 'Portal_Feature_Bullets__c',
    displayOrder: 'Display_Order__c',
    isDefault: 'Is_Default__c',
    autoAdd: 'Auto_Add__c',
    requiredProducts: 'Required_Products__c',
    dependentProducts: 'Dependent_Products__c',
    excludes: 'Mutually_Exclusive__c',
    instalmentCount: 'Instalment_Count__c',
    whmcsProductId: 'WHMCS_Product_Id__c',
    configOptions: 'Portal_ConfigOptions_JSON__c',
    tier: 'Internet_Plan_Tier__c',
    offeringType: 'Internet_Offering_Type__c',
    dataSize: 'SIM_Data_Size__c',
    planType: 'SIM_Plan_Type__c',
    hasFamilyDiscount: 'SIM_Has_Family_Discount__c',
    planCode: 'Freebit_Plan_Code__c',
    region: 'VPN_Region__c',
  },
  PricebookEntry: { id: 'Id', pricebookId: 'Pricebook2Id', price: 'UnitPrice', isActive: 'IsActive' },
  Order: {
    id: 'Id',
    orderNumber: 'OrderNumber',
    accountId: 'AccountId',
    pricebookId: 'Pricebook2Id',
    effectiveDate: 'EffectiveDate',
    status: 'Status',
    statusCategory: 'StatusCode',
    notes: 'Description',
    street: 'BillingStreet',
    city: 'BillingCity',
    state: 'BillingState',
    postcode: 'BillingPostalCode',
    country: 'BillingCountry',
    stateCode: 'BillingStateCode',
    countryCode: 'BillingCountryCode',
    createdAt: 'CreatedDate',
    lastUpdatedAt: 'LastModifiedDate',
    portalKey: 'Portal_Key__c',
    orderType: 'Order_Type__c',
    activationType: 'Activation_Type__c',
    scheduledAt: 'Activation_Scheduled_At__c',
    accessMode: 'Access_Mode__c',
    simType: 'SIM_Type__c',
    eid: 'EID__c',
    promoCode: 'Promo_Code__c',
    mnpReservationNumber: 'MNP_Reservation_Number__c',
    mnpExpiryDate: 'MNP_Expiry_Date__c',
    mnpPhone: 'MNP_Phone_Number__c',
    mnpLastName: 'MNP_Last_Name__c',
    mnpFirstName: 'MNP_First_Name__c',
    mnpLastNameKana: 'MNP_Last_Name_Kana__c',
    mnpFirstNameKana: 'MNP_First_Name_Kana__c',
    mnpGender: 'MNP_Gender__c',
    mnpDateOfBirth: 'MNP_Date_Of_Birth__c',
    cardProductNumber: 'SIM_Card_Product_Number__c',
    cardPhone: 'SIM_Card_Phone_Number__c',
    cardIccid: 'SIM_Card_ICCID__c',
    activationStatus: 'Activation_Status__c',
    errorCode: 'Activation_Error_Code__c',
    errorMessage: 'Activation_Error_Message__c',
    whmcsOrderId: 'WHMCS_Order_ID__c',
    maskedIccid: 'ESIM_ICCID__c',
    lastProvisioningAt: 'Last_Provisioning_At__c',
    attemptCount: 'Attempt_Count__c',
  },
  OrderItem: {
    id: 'Id',
    orderId: 'OrderId',
    entryId: 'PricebookEntryId',
    quantity: 'Quantity',
    price: 'UnitPrice',
    configOptions: 'ConfigOptions_JSON__c',
    whmcsServiceId: 'WHMCS_Service_ID__c',
  },
  OrderProvisionRequested__e: {
    orderId: 'OrderId__c',
    idemKey: 'IdemKey__c',
    correlationId: 'CorrelationId__c',
  },
};

export type ObjectName = keyof typeof DEFAULT_FIELDS;
export type FieldOf<O extends ObjectName> = keyof (typeof DEFAULT_FIELDS)[O] & string;
export type FieldMap = Record<ObjectName, Record<string, string>>;

/** An org may lack these. A query then reads them as empty, and a write asks the org's description first. */
const OPTIONAL_FIELDS: { [O in ObjectName]?: FieldOf<O>[] } = {
  Account: ['stateCode', 'countryCode', 'contactId'],
  Case: ['contactId'],
  Order: ['stateCode', 'countryCode'],
  Product2: ['instalmentCount'],
};

export const isOptionalField = (object: ObjectName, field: string): boolean =>
  (OPTIONAL_FIELDS[object] ?? []).some((each) => each === field);

const renames = z.record(
  z.string(),
  z.record(z.string(), z.string().regex(/^[A-Za-z]\w*$/, 'is not a field name')),
);

/** An org's own names over the defaults: `{ "Order": { "EID__c": "eSIM_EID__c" } }`. */
export const fieldMap = renames.transform((overrides, context): FieldMap => {
  const map: FieldMap = structuredClone(DEFAULT_FIELDS);
  for (const [object, names] of Object.entries(overrides)) {
    const defaults = Object.hasOwn(DEFAULT_FIELDS, object)
      ? Object.entries(DEFAULT_FIELDS[object as ObjectName])
      : [];
    for (const [defaultName, ownName] of Object.entries(names)) {
      const [field] = defaults.find(([, name]) => name === defaultName) ?? [];
      if (field) map[object as ObjectName][field] = ownName;
      else
        context.addIssue({
          code: 'custom',
          message: `${object}.${defaultName} is not a field that Kaitsu uses`,
        });
    }
  }
  return map;
});
