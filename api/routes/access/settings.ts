export type AccessSettings = object;
