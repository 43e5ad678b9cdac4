package io.temporal.internal.testservice;

import static io.temporal.internal.testservice.Internals.captured;
import static io.temporal.internal.testservice.Internals.field;

import io.temporal.internal.testservice.StateMachines.State;
import io.temporal.workflow.Functions;
import java.time.Duration;
import java.time.Instant;
import java.util.*;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Replaces the test server's clock. That one skips when a count of locks reaches zero, and the count leaks
 * when a child outlives its parent. This one skips only when told, and reads the runs to see if they are at rest.
 */
final class SteppedClock implements SelfAdvancingTimer {
  private static final String TIMER = "fire timer";
  private static final String RETRY = "Activity Retry";
  /** Every run sets this as it starts. */
  private static final String RUN_TIMEOUT = "workflow execution timeout";
  /** The other tasks are time-outs, and at rest there is nothing for them to end. */
  private static final Set<String> WAKING = Set.of(TIMER, RETRY, "delayedFirstWorkflowTask");

  private record Task(long at, long order, String kind, Runnable work, TestWorkflowMutableStateImpl run) {}

  private static final Comparator<Task> SOONEST = Comparator.comparingLong(Task::at).thenComparingLong(Task::order);
  private final TreeSet<Task> tasks = new TreeSet<>(SOONEST);
  private final TreeSet<Task> waking = new TreeSet<>(SOONEST);
  private final List<TestWorkflowMutableStateImpl> runs = new ArrayList<>();
  private final List<TestWorkflowMutableStateImpl> openRuns = new ArrayList<>();
  private final Thread pump = new Thread(this::fireDueTasks, "clock");
  private volatile long offset;
  private long scheduled;
  private int changesUnderWay;
  private long changes;
  private boolean isRestAwaited;

  SteppedClock(long offset) {
    this.offset = offset;
    pump.start();
  }

  private long now() {
    return System.currentTimeMillis() + offset;
  }

  synchronized void setOffset(long offset) {
    this.offset = offset;
    wakePump();
  }

  synchronized List<TestWorkflowMutableStateImpl> runs() {
    return List.copyOf(runs);
  }

  /** Some may have just closed. */
  synchronized List<TestWorkflowMutableStateImpl> openRuns() {
    return List.copyOf(openRuns);
  }

  /** `changes` counts all changes to runs so far. `busy` names the runs that were still at work after the limit. */
  record Rest(long changes, Long wakesAt, List<String> busy) {}

  synchronized Rest awaitRest(long limitMs) throws InterruptedException {
    long limit = System.currentTimeMillis() + limitMs;
    isRestAwaited = true;
    List<String> busy;
    for (; ; ) {
      // No change can begin while this holds the monitor, so with none under way the runs can be read.
      busy = changesUnderWay > 0 ? List.of("the server") : busyRuns();
      boolean isDue = !tasks.isEmpty() && tasks.first().at <= now();
      if (busy.isEmpty() && !isDue && ForkJoinPool.commonPool().isQuiescent()) break;
      if (System.currentTimeMillis() > limit) break;
      wait(busy.isEmpty() ? 1 : 100);
    }
    isRestAwaited = false;
    while (!waking.isEmpty() && !isStillWanted(waking.first())) remove(waking.first());
    return new Rest(changes, waking.isEmpty() ? null : waking.first().at, busy);
  }

  private List<String> busyRuns() {
    openRuns.removeIf(TestWorkflowMutableStateImpl::isTerminalState);
    return openRuns.stream()
        .filter(this::isBusy)
        .map(run -> run.getExecutionId().getExecution().getWorkflowId())
        .toList();
  }

  private boolean isBusy(TestWorkflowMutableStateImpl run) {
    Map<Long, StateMachine<?>> activities = field(run, "activities");
    return workflowTaskOf(run) != State.NONE || !activities.values().stream().allMatch(this::awaitsRetry);
  }

  private boolean awaitsRetry(StateMachine<?> activity) {
    return waking.stream().anyMatch(task -> task.kind.equals(RETRY) && captured(task.work, StateMachine.class) == activity);
  }

  private static State workflowTaskOf(TestWorkflowMutableStateImpl run) {
    return Internals.<StateMachine<?>>field(run, "workflowTaskStateMachine").getState();
  }

  /** The server never takes back a timer that its workflow has cancelled. */
  private static boolean isStillWanted(Task task) {
    if (task.run.isTerminalState()) return false;
    Map<String, ?> timers = field(task.run, "timers");
    return !task.kind.equals(TIMER) || timers.containsKey(captured(task.work, String.class));
  }

  private void fireDueTasks() {
    for (; ; ) {
      Task task = takeDueTask();
      if (task == null) continue;
      Lock lock = field(task.run, "lock");
      lock.lock();
      try {
        // The server rejects a workflow task that cancels a timer which fired meanwhile, and the run never recovers.
        boolean mustWait = task.kind.equals(TIMER) && workflowTaskOf(task.run) == State.STARTED;
        if (task.run.isTerminalState()) continue;
        if (mustWait) schedule(Duration.ofMillis(5), task.work, task.kind);
        else task.work.run();
      } catch (RuntimeException error) {
        error.printStackTrace();
      } finally {
        lock.unlock();
        endChange();
      }
    }
  }

  /** Null after a wait. The pump parks outside the monitor, so that the end of each change does not wake it. */
  private Task takeDueTask() {
    long waitMs;
    synchronized (this) {
      waitMs = tasks.isEmpty() ? Integer.MAX_VALUE : tasks.first().at - now();
      if (waitMs <= 0) {
        changesUnderWay++;
        return remove(tasks.first());
      }
    }
    LockSupport.parkNanos(Duration.ofMillis(waitMs).toNanos());
    return null;
  }

  private void wakePump() {
    LockSupport.unpark(pump);
  }

  private synchronized Task remove(Task task) {
    tasks.remove(task);
    waking.remove(task);
    return task;
  }

  private synchronized void endChange() {
    if (--changesUnderWay == 0 && isRestAwaited) notifyAll();
  }

  @Override
  public synchronized Functions.Proc scheduleAt(Instant at, Runnable work, String kind) {
    var run = captured(work, TestWorkflowMutableStateImpl.class);
    var task = new Task(at.toEpochMilli(), scheduled++, kind, work, run);
    tasks.add(task);
    if (WAKING.contains(kind)) waking.add(task);
    if (kind.equals(RUN_TIMEOUT)) {
      runs.add(run);
      openRuns.add(run);
    }
    if (tasks.first() == task) wakePump();
    return () -> remove(task);
  }

  @Override
  public Functions.Proc schedule(Duration delay, Runnable work, String kind) {
    return scheduleAt(Instant.ofEpochMilli(now()).plus(delay), work, kind);
  }

  @Override
  public LongSupplier getClock() {
    return this::now;
  }

  /** The server holds such a lock around each change to a run. Its other locks are the ones that leak. */
  @Override
  public synchronized LockHandle lockTimeSkipping(String caller) {
    boolean isChange = caller.startsWith("Command Update");
    if (isChange) {
      changesUnderWay++;
      changes++;
    }
    return new LockHandle() {
      public void unlock() {
        if (isChange) endChange();
      }

      public void unlock(String caller) {
        unlock();
      }
    };
  }

  public void unlockTimeSkipping(String caller) {}

  public void updateLocks(List<RequestContext.TimerLockChange> updates) {}

  public void getDiagnostics(StringBuilder result) {}

  public void shutdown() {}

  public Functions.Proc schedule(Duration delay, Runnable work) {
    throw new UnsupportedOperationException();
  }

  public Instant skip(Duration duration) {
    throw new UnsupportedOperationException();
  }

  public void skipTo(Instant instant) {
    throw new UnsupportedOperationException();
  }
}
