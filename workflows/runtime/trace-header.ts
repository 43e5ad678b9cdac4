/** Carries a W3C `traceparent` from a request through a workflow to its activities. */
export const TRACE_HEADER = 'traceparent';
