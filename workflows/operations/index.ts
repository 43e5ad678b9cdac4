export { reconciliation } from './reconciliation.ts';
export { sweep } from './sweep.ts';
