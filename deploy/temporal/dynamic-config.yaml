# Lets an id be used again at once, as by an Account's next Internet order.
history.workflowIdReuseMinimalInterval:
  - value: 0s

# At the stock 20 reads a second, each activity waits tens of milliseconds to be handed out.
history.transferProcessorMaxPollRPS:
  - value: 1000

# One partition a queue hands tasks over sooner, and is enough for one host.
matching.numTaskqueueReadPartitions:
  - value: 1
matching.numTaskqueueWritePartitions:
  - value: 1

# Drops a connection that has gone silent. With the stock minute, tasks go on being handed to its polls.
frontend.keepAliveTime:
  - value: 5s
frontend.keepAliveTimeout:
  - value: 5s
