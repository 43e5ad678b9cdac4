export { changeAddress } from './address.ts';
export { askStaff, openSupportCase } from './cases.ts';
export { changeEmail, emailChangeCodes, emailNotice } from './email.ts';
export { changeProfile, syncAccount } from './profile.ts';
