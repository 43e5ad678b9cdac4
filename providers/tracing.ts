// What the rest of the code knows of tracing. OpenTelemetry itself is loaded only where traces are on.

/** Names, patterns, record ids and codes only: never what a customer typed or a provider said. */
type Attributes = Record<string, string | number | undefined>;

export interface Span {
  /** Runs `work` with this span as the parent of any that it starts. */
  around<T>(work: () => T): T;
  /** An `errorType` marks the span as failed. */
  end(errorType?: string, attributes?: Attributes): void;
}

export interface SpanOptions {
  kind: 'SERVER' | 'CLIENT' | 'CONSUMER';
  attributes: Attributes;
  /** The parent, where it is in another process. */
  traceparent?: string;
}

export interface Tracer {
  start(name: string, options: SpanOptions): Span;
  /** The current span, as a W3C `traceparent`. */
  traceparent(): string | undefined;
}

const NO_SPAN: Span = { around: (work) => work(), end: () => undefined };

export let tracer: Tracer = { start: () => NO_SPAN, traceparent: () => undefined };

export function installTracer(real: Tracer): void {
  tracer = real;
}
