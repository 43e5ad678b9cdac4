export { checkCustomer } from './check-customer.ts';
export { dismissFinding, findingCase, openFindings } from './findings.ts';
export { reconciliation } from './reconciliation.ts';
export { sweep } from './sweep.ts';
