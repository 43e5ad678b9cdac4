export { findingCase } from './findings.ts';
export { reconciliation } from './reconciliation.ts';
export { sweep } from './sweep.ts';
