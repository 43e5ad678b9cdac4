package io.temporal.internal.testservice;

import io.temporal.api.common.v1.Payload;
import io.temporal.api.workflow.v1.WorkflowExecutionInfo;
import io.temporal.api.workflowservice.v1.ListWorkflowExecutionsResponse;
import java.util.*;
import java.util.regex.Pattern;

/** ListWorkflowExecutions, which the test server lacks: comparisons by = or STARTS_WITH, joined by AND and OR. */
final class RunList {
  private static final Pattern COMPARISON =
      Pattern.compile("(\\w+) ?(=|STARTS_WITH) ?\"(.*)\"");

  static ListWorkflowExecutionsResponse of(SteppedClock clock, String query) {
    var choices = Arrays.stream(query.split(" OR ")).map(all -> List.of(all.split(" AND "))).toList();
    boolean isOfOpenRuns = choices.stream().allMatch(all -> all.contains("ExecutionStatus=\"Running\""));
    var newestFirst = new ArrayDeque<WorkflowExecutionInfo>();
    for (var run : isOfOpenRuns ? clock.openRuns() : clock.runs())
      if (choices.stream().anyMatch(all -> all.stream().allMatch(one -> holds(run, one))))
        newestFirst.push(infoOf(run));
    return ListWorkflowExecutionsResponse.newBuilder().addAllExecutions(newestFirst).build();
  }

  private static WorkflowExecutionInfo infoOf(TestWorkflowMutableStateImpl run) {
    return run.describeWorkflowExecution().getWorkflowExecutionInfo();
  }

  private static boolean holds(TestWorkflowMutableStateImpl run, String comparison) {
    var parts = COMPARISON.matcher(comparison);
    if (!parts.matches()) throw new IllegalArgumentException("Cannot read " + comparison);
    String value = valueOf(run, parts.group(1));
    return parts.group(2).equals("=") ? value.equals(parts.group(3)) : value.startsWith(parts.group(3));
  }

  private static String valueOf(TestWorkflowMutableStateImpl run, String name) {
    if (name.equals("ExecutionStatus")) return run.isTerminalState() ? "Closed" : "Running";
    if (name.equals("WorkflowId")) return run.getExecutionId().getExecution().getWorkflowId();
    var attribute = infoOf(run).getSearchAttributes().getIndexedFieldsOrDefault(name, Payload.getDefaultInstance());
    return attribute.getData().toStringUtf8().replaceAll("^\\[?\"|\"]?$", "");
  }
}
