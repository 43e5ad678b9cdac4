import type { Payload } from '@temporalio/common';
import { z } from 'zod';
// Each area declares its steps as it loads.
import '../workflows/index.ts';
import { STEP_LABELS } from '../workflows/runtime/index.ts';

const localActivityMarker = z.looseObject({ seq: z.number(), activity_type: z.string() });

function readMarker({ data }: Payload): z.output<typeof localActivityMarker> | undefined {
  try {
    return localActivityMarker.parse(JSON.parse(Buffer.from(data ?? []).toString()));
  } catch {
    return undefined;
  }
}

/**
 * Web UI's timeline shows a local activity's type and not its summary. It reads `ActivityType` before
 * `activity_type`, and a replay reads only the second, so the first can carry the label.
 */
export function withStepLabel(payload: Payload): Payload {
  const marker = readMarker(payload);
  const label = marker && STEP_LABELS.get(marker.activity_type);
  return label
    ? { ...payload, data: Buffer.from(JSON.stringify({ ...marker, ActivityType: label })) }
    : payload;
}
