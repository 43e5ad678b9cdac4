# Example Prometheus rules. The thresholds are starting points. See docs/monitoring.md.
groups:
  - name: kaitsu
    rules:
      - alert: KaitsuRunNeedsOperator
        expr: max(kaitsu_open_runs{stage="needs-operator"}) > 0
        for: 5m
        labels: { severity: ticket }
        annotations:
          summary: '{{ $value }} runs are waiting for an operator'
          description: In Web UI, filter by ExecutionStatus="Running" AND Stage="needs-operator". Each run's details say what to do.

      - alert: KaitsuWorkersBlind
        expr: absent(kaitsu_open_runs{stage="needs-operator"})
        for: 5m
        labels: { severity: page }
        annotations:
          summary: No worker is up, or none can reach Temporal
          description: Orders and signups wait until a worker is back. Check the workers' logs.

      - alert: KaitsuApiFailing
        expr: >
          sum(rate(kaitsu_http_request_duration_seconds_count{status=~"5..", route=~"/api/.*"}[5m]))
          / sum(rate(kaitsu_http_request_duration_seconds_count{route=~"/api/.*"}[5m])) > 0.05
        for: 5m
        labels: { severity: page }
        annotations:
          summary: More than 5% of API requests fail
          description: GET /health names the part that is down. If none is, look at the providers' calls.

      - alert: KaitsuProviderFailing
        expr: >
          sum by (provider) (rate(kaitsu_provider_call_duration_seconds_count{outcome!~"ok|refused"}[5m]))
          / sum by (provider) (rate(kaitsu_provider_call_duration_seconds_count[5m])) > 0.25
        for: 10m
        labels: { severity: page }
        annotations:
          summary: More than a quarter of the calls to {{ $labels.provider }} fail
          description: Runs retry by themselves. If the outcome is misconfigured, run kaitsu doctor.

      - alert: KaitsuFulfilmentSlow
        expr: >
          histogram_quantile(0.95,
          sum by (le) (rate(kaitsu_fulfilment_duration_seconds_bucket{workflowType="orderFulfilment"}[1h]))) > 900
        for: 30m
        labels: { severity: ticket }
        annotations:
          summary: One order in twenty takes more than 15 minutes from approval to activation
          description: The time by stage shows where they wait.

      - alert: KaitsuCacheCold
        expr: >
          sum(rate(kaitsu_cache_misses_total[15m])) > 1
          and sum(rate(kaitsu_cache_misses_total[15m])) > 4 * sum(rate(kaitsu_cache_hits_total[15m]))
        for: 30m
        labels: { severity: ticket }
        annotations:
          summary: Most reads go to a provider
          description: They use up Salesforce's daily quota. Check Redis and the event subscriber in GET /health.

      - alert: KaitsuSalesforceQuotaLow
        expr: >
          max(kaitsu_salesforce_daily_api_calls{count="used"} / ignoring (count)
          kaitsu_salesforce_daily_api_calls{count="allowed"}) > 0.8
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: The org has used over 80% of its daily API calls
          description: Every integration shares them. At 100%, signups and orders wait until calls free up.

      - alert: KaitsuTaskQueueBacklog
        expr: >
          histogram_quantile(0.95,
          sum by (le, task_queue) (rate(temporal_activity_schedule_to_start_latency_seconds_bucket[5m]))) > 5
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: Activities wait more than 5 s on {{ $labels.task_queue }}
          description: Add workers, or raise that provider's rate limit.

      - alert: KaitsuActivitiesFailing
        expr: sum by (activity_type) (rate(temporal_activity_execution_failed_total[10m])) > 0.1
        for: 30m
        labels: { severity: ticket }
        annotations:
          summary: '{{ $labels.activity_type }} keeps failing'
          description: The details of the runs that retry it name the fault.

      - alert: KaitsuWorkflowTasksFailing
        expr: sum by (workflow_type) (rate(temporal_workflow_task_execution_failed_total[10m])) > 0
        for: 5m
        labels: { severity: page }
        annotations:
          summary: The code of {{ $labels.workflow_type }} fails or does not replay
          description: Roll the workers back. The runs go on from where they stopped.
