import { ok } from '../../support/http.js';

const denied =
  (...operations) =>
  ({ sandbox }) =>
    Promise.all(operations.map((operation) => sandbox.fault({ provider: 'whmcs', operation, fault: '403' })));

const withTaxedInvoice = async ({ sandbox }) => {
  const { id } = ok(await sandbox.http.post('/sandbox/whmcs/clients', { email: 'taxed@example.jp' }));
  ok(
    await sandbox.http.post('/sandbox/whmcs/invoices', {
      userid: id,
      items: [{ amount: 1000, taxed: true }],
    }),
  );
};

const READS = ['GetPayMethods', 'GetOrders', 'GetClientsProducts', 'GetInvoices', 'GetInvoice', 'GetCredits'];

export const whmcs = [
  {
    name: 'a wrong secret',
    settings: { WHMCS_API_SECRET: 'hush-hush' },
    FAIL: { 'WHMCS sign-in': ['WHMCS_API_SECRET'] },
    skip: { 'WHMCS gateway': ['WHMCS sign-in'] },
  },
  {
    name: 'a role that lacks reads',
    arrange: denied(...READS),
    FAIL: { 'WHMCS reads': READS.map((action) => `Allow ${action} in`) },
    skip: { 'WHMCS writes': ['AddOrder', 'CapturePayment'] },
  },
  {
    name: 'a gateway that is not active',
    settings: { WHMCS_PAYMENT_METHOD: 'paypal' },
    FAIL: { 'WHMCS gateway': ['WHMCS_PAYMENT_METHOD', 'stripe, banktransfer'] },
  },
  {
    name: 'the wrong field for the customer number',
    arrange: ({ addLinkedClient }) => addLinkedClient(),
    settings: { WHMCS_CUSTOMER_NUMBER_FIELD_ID: '7' },
    FAIL: { 'WHMCS customer-number field': ['WHMCS_CUSTOMER_NUMBER_FIELD_ID'] },
  },
  {
    name: 'charges: tax on top of the shown prices',
    profile: 'tax-exclusive',
    FAIL: { 'WHMCS tax': ['Inclusive', 'PRICE_BOOK_TAX_RATE=10'] },
  },
  {
    name: 'charges: the same, under a role that may read no setting',
    profile: 'tax-exclusive,whmcs-basic-role',
    arrange: withTaxedInvoice,
    FAIL: { 'WHMCS tax': ['Inclusive'] },
    warn: { 'WHMCS reads': ['GetConfigurationValue', 'GetCurrencies', 'GetPromotions', 'GetUsers'] },
    skip: { 'WHMCS writes': ['SendEmail', 'UpdateUser'] },
  },
  {
    name: 'charges: a price book without tax, and a price that rounds',
    profile: 'tax-exclusive',
    settings: { PRICE_BOOK_TAX_RATE: '10' },
    async arrange(installation) {
      await withTaxedInvoice(installation);
      const [{ Id }] = (await installation.sandbox.state()).salesforce.PricebookEntry;
      await installation.sandbox.edit('PricebookEntry', Id, { UnitPrice: 904 });
    },
    warn: { 'WHMCS prices': ['shown at ¥994'] },
  },
  {
    name: 'charges: another rate than that of WHMCS',
    profile: 'tax-exclusive',
    settings: { PRICE_BOOK_TAX_RATE: '8' },
    arrange: withTaxedInvoice,
    FAIL: { 'WHMCS tax': ['at 10%', 'shown with 8%'] },
  },
  {
    name: 'charges: no yen, a setup fee and another billing cycle',
    profile: 'dollars-only',
    async arrange({ sandbox, editProduct }) {
      ok(await sandbox.http.patch('/sandbox/whmcs/products/33', { setupfee: 500 }));
      await editProduct('SIM-ADDON-VOICE-MAIL', { Billing_Cycle__c: 'Onetime' });
    },
    FAIL: {
      'WHMCS currency': ['JPY'],
      'WHMCS prices': ['setup fee of ¥500', 'SIM-ADDON-VOICE-MAIL is Onetime'],
    },
  },
  {
    name: 'products that WHMCS lacks',
    async arrange({ editProduct }) {
      await editProduct('SIM-DATA-ONLY-5GB', { WHMCS_Product_Id__c: 9999 });
      await editProduct('VPN-ACTIVATION-FEE', { WHMCS_Product_Id__c: null });
    },
    FAIL: { 'WHMCS product ids': ['SIM-DATA-ONLY-5GB names product 9999', 'VPN-ACTIVATION-FEE names no'] },
  },
];
