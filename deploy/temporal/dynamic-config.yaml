# Lets an id be used again at once, as by an Account's next Internet order.
history.workflowIdReuseMinimalInterval:
  - value: 0s

# One partition a queue hands tasks over sooner, and is enough for one host.
matching.numTaskqueueReadPartitions:
  - value: 1
matching.numTaskqueueWritePartitions:
  - value: 1
