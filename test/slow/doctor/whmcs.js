const denied =
  (...operations) =>
  ({ sandbox }) =>
    Promise.all(operations.map((operation) => sandbox.fault({ provider: 'whmcs', operation, fault: '403' })));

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
    name: 'products that WHMCS lacks',
    async arrange({ editProduct }) {
      await editProduct('SIM-DATA-ONLY-5GB', { WHMCS_Product_Id__c: 9999 });
      await editProduct('VPN-ACTIVATION-FEE', { WHMCS_Product_Id__c: null });
    },
    FAIL: { 'WHMCS product ids': ['SIM-DATA-ONLY-5GB names product 9999', 'VPN-ACTIVATION-FEE names no'] },
  },
];
