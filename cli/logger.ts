import { destination, pino, type Logger } from 'pino';

/** Only these properties are logged: a client's error can carry its request, credentials included. */
function serializeError(error: unknown): unknown {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : undefined;
  const { name, message, stack, cause } = error;
  return { type: name, message, stack, cause: serializeError(cause) };
}

export const createLogger = (name: string, level: string): Logger =>
  pino(
    {
      name,
      level,
      serializers: { error: serializeError, err: serializeError },
      redact: { paths: ['taskToken'], remove: true },
      formatters: { level: (label) => ({ level: label }) },
    },
    // Lines that arrive during a write go out together, and pino writes the rest at exit.
    destination({ sync: false }),
  );
