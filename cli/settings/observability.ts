import { z } from 'zod';
import { httpUrl, port } from './values.ts';

export const observability = z.object({
  // No default, so that any number of processes can start on one machine.
  METRICS_PORT: port.optional(),
  OTEL_EXPORTER_OTLP_ENDPOINT: httpUrl.optional(),
  TEMPORAL_UI_URL: httpUrl.optional(),
});
