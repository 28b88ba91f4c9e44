groups:
  - name: firesteel
    rules:
      - alert: FiresteelHasNoLeader
        expr: absent(firesteel_leader == 1)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No Firesteel replica is working. Running jobs go on, but nothing starts and no status changes.
      - alert: FiresteelCannotServeNamespace
        expr: max by (job_namespace) (firesteel_namespace_served) == 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "Namespace {{ $labels.job_namespace }} does not exist or lacks the operator's Role, so nothing starts there. Restore it and run helm upgrade, or take it off spark.jobNamespaces."
      - alert: FiresteelIsBehind
        expr: min_over_time(firesteel_queue_depth[10m]) > 0 and firesteel_queue_depth > 100
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value }} applications are waiting for the operator, and its queue has not been empty for ten minutes."
      - alert: FiresteelPassesFail
        expr: sum(rate(firesteel_reconcile_duration_seconds_count{result="error"}[5m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The operator keeps failing on some application. Its log says which, and why.
      - alert: SparkApplicationsAreHeldUp
        expr: sum by (reason) (firesteel_troubled_applications) > 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "For half an hour there have been applications with the diagnosis {{ $labels.reason }}. See kubectl get sparkapp -A."
