// Temporal Cloud's billable Actions, as far as a history shows them: https://docs.temporal.io/cloud/actions
// Queries, rejected updates and activities' heartbeats are billed too, and leave no event.

/** On top of the start of its run. */
export const FOR_A_SCHEDULE = 2;

const BY_EVENT = {
  // A child's start is billed to its parent.
  workflowExecutionStarted: ({ parentWorkflowExecution, continuedExecutionRunId }) =>
    parentWorkflowExecution && !continuedExecutionRunId ? 0 : 1,
  startChildWorkflowExecutionInitiated: () => 2,
  activityTaskScheduled: () => 1,
  activityTaskStarted: ({ attempt }) => attempt - 1,
  timerStarted: () => 1,
  // A signal that came with the start shares its Action.
  workflowExecutionSignaled: (_, index) => (index === 1 ? 0 : 1),
  workflowExecutionUpdateAccepted: () => 1,
  workflowExecutionOptionsUpdated: () => 1,
  upsertWorkflowSearchAttributes: ({ searchAttributes }) =>
    'TemporalChangeVersion' in searchAttributes.indexedFields ? 0 : 1,
};

export function actionsIn({ events }) {
  const counts = events.flatMap((event, index) =>
    Object.entries(BY_EVENT).map(([kind, count]) => {
      const attributes = event[`${kind}EventAttributes`];
      return attributes ? count(attributes, index) : 0;
    }),
  );
  // The local activities and patches of one workflow task are one Action.
  const tasksWithMarkers = new Set(
    events.flatMap(
      (event) => event.markerRecordedEventAttributes?.workflowTaskCompletedEventId.toString() ?? [],
    ),
  );
  return counts.reduce((a, b) => a + b) + tasksWithMarkers.size;
}
