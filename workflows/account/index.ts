export { changeAddress } from './address.ts';
export { askStaff, openSupportCase } from './cases.ts';
