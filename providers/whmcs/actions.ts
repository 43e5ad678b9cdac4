// Every action that Kaitsu calls, and so what the API credential's role must allow.

export interface ActionUse {
  /** What cannot be done without it. */
  neededTo: string;
  /** Kaitsu goes on without it. */
  isOptional?: true;
  /** How `kaitsu doctor` tries a read. A write has none, since trying it could change something. */
  trial?: Record<string, string | number>;
}

/** An id that no record has. WHMCS checks the role first, so "not found" shows that the action is allowed. */
const NOBODY = 2_147_483_647;

export const ACTIONS = {
  GetClientsDetails: { neededTo: 'read a client', trial: { clientid: NOBODY } },
  GetClients: { neededTo: 'audit Closed and deleted clients', trial: { limitnum: 1 }, isOptional: true },
  AddClient: { neededTo: 'sign a customer up' },
  UpdateClient: { neededTo: 'link a client or change its details' },
  GetUsers: {
    neededTo: 'see whether a WHMCS user has a new email',
    trial: { limitnum: 1 },
    isOptional: true,
  },
  UpdateUser: {
    neededTo: "give a client's WHMCS user its new email, which frees the old one",
    isOptional: true,
  },
  CreateSsoToken: { neededTo: 'open the pages for cards and invoices', trial: { client_id: NOBODY } },
  GetPayMethods: { neededTo: 'see whether a customer can pay', trial: { clientid: NOBODY } },
  GetPaymentMethods: { neededTo: 'list the gateways', trial: {} },

  GetOrders: { neededTo: 'find an order', trial: { limitnum: 1 } },
  AddOrder: { neededTo: 'bill an order' },
  AcceptOrder: { neededTo: 'activate an order' },
  CancelOrder: { neededTo: 'undo an order' },

  GetProducts: { neededTo: "check the catalog's product ids", trial: { pid: NOBODY } },
  GetClientsProducts: { neededTo: 'read subscriptions', trial: { limitnum: 1 } },
  UpdateClientProduct: { neededTo: 'record a line, a change of plan or a cancellation' },

  GetInvoices: { neededTo: 'list invoices', trial: { limitnum: 1 } },
  GetInvoice: { neededTo: 'read an invoice', trial: { invoiceid: NOBODY } },
  CreateInvoice: { neededTo: 'bill a top-up or a change' },
  UpdateInvoice: { neededTo: 'cancel an invoice' },
  CapturePayment: { neededTo: 'charge a card' },
  GetCredits: { neededTo: 'see whether a refund was made', trial: { clientid: NOBODY } },
  AddCredit: { neededTo: 'refund a customer' },
  ApplyCredit: { neededTo: 'take a credit off the Unpaid invoice that it corrects', isOptional: true },
  SendEmail: { neededTo: 'mail an invoice that could not be charged', isOptional: true },

  GetConfigurationValue: {
    neededTo: 'read how WHMCS charges tax',
    isOptional: true,
    trial: { setting: 'TaxEnabled' },
  },
  GetCurrencies: { neededTo: 'make new clients in yen', isOptional: true, trial: {} },
  GetPromotions: { neededTo: 'check a promo code at checkout', isOptional: true, trial: { code: 'KAITSU' } },
} satisfies Record<string, ActionUse>;
