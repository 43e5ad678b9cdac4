import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import { installTracer } from '../providers/tracing.ts';

/** Sends this process's spans to a collector. Returns how to send the last of them. */
export function exportTraces(serviceName: string, endpoint: string): () => Promise<void> {
  const provider = new NodeTracerProvider({
    // Only the environment's detector: the others would add the command line and the user's name.
    resource: resourceFromAttributes({ 'service.name': serviceName }).merge(
      detectResources({ detectors: [envDetector] }),
    ),
    spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter({ url: `${endpoint}/v1/traces` }))],
  });
  provider.register();
  const spans = provider.getTracer('kaitsu');

  installTracer({
    start(name, { kind, attributes, traceparent }) {
      const parent =
        kind === 'CLIENT' ? context.active() : propagation.extract(ROOT_CONTEXT, { traceparent });
      const span = spans.startSpan(name, { kind: SpanKind[kind], attributes }, parent);
      return {
        around: (work) => context.with(trace.setSpan(parent, span), work),
        end(errorType, more) {
          if (errorType) span.setStatus({ code: SpanStatusCode.ERROR });
          span.setAttributes({ ...more, 'error.type': errorType }).end();
        },
      };
    },
    traceparent() {
      const carrier: { traceparent?: string } = {};
      propagation.inject(context.active(), carrier);
      return carrier.traceparent;
    },
  });
  return () => provider.shutdown();
}
