/** What cached data depends on. Dropping a tag drops everything that carries it. */
export const cacheTags = {
  /** Every entry carries this one. */
  everything: 'everything',
  catalog: 'catalog',
  allAccounts: 'accounts',
  account: (sfAccountId: string): string => `account:${sfAccountId}`,
  allOrders: 'orders',
  order: (sfOrderId: string): string => `order:${sfOrderId}`,
  /** Which orders an Account has. */
  ordersOf: (sfAccountId: string): string => `orders-of:${sfAccountId}`,
  /** Everything that WHMCS holds for a client. */
  client: (whmcsClientId: number): string => `client:${whmcsClientId}`,
};
