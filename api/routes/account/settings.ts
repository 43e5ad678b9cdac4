export type AccountSettings = object;
