import { destination, pino, type DestinationStream, type Logger } from 'pino';

/** Only these properties are logged: a client's error can carry its request, credentials included. */
function serializeError(error: unknown): unknown {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : undefined;
  const { name, message, stack, cause } = error;
  return { type: name, message, stack, cause: serializeError(cause) };
}

/** One write for each turn of the event loop. pino's own buffer holds lines back, and its thread costs more. */
function batchedOutput(): DestinationStream {
  const output = destination({ sync: true });
  let lines = '';
  function flush(): void {
    if (lines) output.write(lines);
    lines = '';
  }
  process.once('exit', flush);
  return {
    write(line) {
      if (!lines) setImmediate(flush);
      lines += line;
    },
  };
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
    batchedOutput(),
  );
