export const LINE_ERRORS = {};
