/** A failure that the user can act on. It is printed without a stack. */
export class CommandError extends Error {}
