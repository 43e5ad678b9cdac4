export { changeAddress } from './address.ts';
export { askStaff, openSupportCase, replyToCase } from './cases.ts';
export { changeEmail, emailChangeCodes, emailNotice } from './email.ts';
export { submitId } from './id-check.ts';
export { changeProfile, syncAccount } from './profile.ts';
export { copySignIns } from './sign-ins.ts';
