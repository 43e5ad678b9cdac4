package io.temporal.internal.testservice;

import com.google.gson.Gson;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCalls;
import io.temporal.api.workflowservice.v1.WorkflowServiceGrpc;
import java.io.*;
import java.net.InetSocketAddress;
import java.util.concurrent.*;

/**
 * Temporal's test server on a {@link SteppedClock}. Its arguments are the port and the clock's offset from real
 * time. It answers each line of its input, `offset MS` or `rest LIMIT_MS`, with a line of JSON, and ends with it.
 */
public final class SkippingServer {
  private static final Executor THREADS = Executors.newCachedThreadPool();

  public static void main(String[] args) throws Exception {
    var clock = new SteppedClock(Long.parseLong(args[1]));
    var visibility = new TestVisibilityStoreImpl();
    var nexus = new TestNexusEndpointStoreImpl();
    var workflows = new TestWorkflowService(new TestWorkflowStoreImpl(clock), visibility, nexus, clock);
    NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", Integer.parseInt(args[0])))
        .addService(withRunList(workflows.bindService(), clock))
        .addService(new TestOperatorService(visibility, nexus))
        .directExecutor()
        .callExecutor(SkippingServer::executorFor)
        .permitKeepAliveTime(1, TimeUnit.SECONDS)
        .permitKeepAliveWithoutCalls(true)
        .build()
        .start();

    var json = new Gson();
    var input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      String[] words = line.split(" ");
      long ms = Long.parseLong(words[1]);
      if (words[0].equals("offset")) clock.setOffset(ms);
      System.out.println(words[0].equals("rest") ? json.toJson(clock.awaitRest(ms)) : "{}");
    }
    System.exit(0);
  }

  /** A worker's answer waits for nothing, so it needs no thread of its own. */
  private static Executor executorFor(ServerCall<?, ?> call, Metadata headers) {
    return call.getMethodDescriptor().getBareMethodName().startsWith("Respond") ? Runnable::run : THREADS;
  }

  private static ServerServiceDefinition withRunList(ServerServiceDefinition service, SteppedClock clock) {
    var list = WorkflowServiceGrpc.getListWorkflowExecutionsMethod();
    var builder = ServerServiceDefinition.builder(service.getServiceDescriptor());
    for (var method : service.getMethods()) if (method.getMethodDescriptor() != list) builder.addMethod(method);
    builder.addMethod(
        list,
        ServerCalls.asyncUnaryCall(
            (request, reply) -> {
              reply.onNext(RunList.of(clock, request.getQuery()));
              reply.onCompleted();
            }));
    return builder.build();
  }
}
