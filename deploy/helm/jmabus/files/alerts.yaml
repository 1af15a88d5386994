# A plain Prometheus rule file. The chart narrows each selector to its own release.
groups:
  - name: jmabus.delivery
    rules:
      - alert: JmabusViewStale
        # A view that no source carries (early warnings, with the feeds alone) was never fresh.
        expr: >-
          max by (view) (jmabus_view_stale{job="jmabus"}) == 1
          and min by (view) (min_over_time(jmabus_view_stale{job="jmabus"}[1d])) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The {{ $labels.view }} view is stale, and may be missing warnings."
          runbook_url: docs/runbook.md#jmabusviewstale
      - alert: JmabusUrgentLaneBehind
        expr: >-
          min by (consumer)
          (jmabus_consumer_lag_seconds{job="jmabus",consumer=~".+-(eew|tsunami|quake)"}) > 15
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.consumer }} is stopped or behind."
          runbook_url: docs/runbook.md#jmabusurgentlanebehind
      - alert: JmabusLaneBehind
        expr: >-
          min by (consumer)
          (jmabus_consumer_lag_seconds{job="jmabus",consumer!~".+-(eew|tsunami|quake)"}) > 120
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.consumer }} is stopped or behind."
          runbook_url: docs/runbook.md#jmabuslanebehind
      - alert: JmabusTelegramsLate
        expr: >-
          histogram_quantile(0.9, sum by (domain, le)
          (rate(jmabus_telegram_delay_seconds_bucket{job="jmabus",stage="projector"}[15m]))) > 300
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A tenth of {{ $labels.domain }} telegrams take over 5 minutes to reach the views."
          runbook_url: docs/runbook.md#jmabustelegramslate
      - alert: JmabusDeadLetters
        expr: max(jmabus_dead_letters_waiting{job="jmabus"}) > 0
        labels: {severity: critical}
        annotations:
          summary: "Dead letters are waiting, and each may be a warning that no view shows."
          runbook_url: docs/runbook.md#jmabusdeadletters
      - alert: JmabusGapOpen
        # Most close with JMA's next telegram for the same places.
        expr: max by (view, cause) (jmabus_gaps_open{job="jmabus"}) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.view }} view may lack a telegram ({{ $labels.cause }})."
          runbook_url: docs/runbook.md#jmabusgapopen
      - alert: JmabusDecodeProblems
        # The second half catches a series' first rise, which `increase` cannot see.
        expr: >-
          sum by (code, problem) (
          increase(jmabus_decode_problems_total{job="jmabus"}[30m]) > 0
          or (jmabus_decode_problems_total{job="jmabus"}
          unless last_over_time(jmabus_decode_problems_total{job="jmabus"}[1h] offset 30m)))
        labels: {severity: warning}
        annotations:
          summary: "Parts of {{ $labels.code }} could not be read ({{ $labels.problem }})."
          runbook_url: docs/runbook.md#jmabusdecodeproblems
      - alert: JmabusFutureTelegrams
        expr: sum(increase(jmabus_future_telegrams_total{job="jmabus"}[30m])) > 0
        labels: {severity: critical}
        annotations:
          summary: "Telegrams dated ahead of the clock are left out of the views."
          runbook_url: docs/runbook.md#jmabusfuturetelegrams

  - name: jmabus.sources
    rules:
      - alert: JmabusNoSource
        expr: >-
          absent(jmabus_source_up{job="jmabus"}) and on () count(jmabus_view_stale{job="jmabus"})
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "The API hears from no source."
          runbook_url: docs/runbook.md#jmabusnosource
      - alert: JmabusSourceDown
        expr: max by (source) (jmabus_source_up{job="jmabus",source!="replay"}) == 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "The source {{ $labels.source }} is silent or reports a fault."
          runbook_url: docs/runbook.md#jmabussourcedown
      - alert: JmabusSourceQuiet
        # Push and the folder may rightly be idle. Where they carry a view, it turns stale.
        expr: min by (source) (jmabus_source_age_seconds{job="jmabus",source=~"feeds|dmdata"}) > 900
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The source {{ $labels.source }} has not been in step with JMA for 15 minutes."
          runbook_url: docs/runbook.md#jmabussourcequiet
      - alert: JmabusSourceGap
        expr: sum by (source) (increase(jmabus_source_gaps_total{job="jmabus"}[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: "The source {{ $labels.source }} missed telegrams that it cannot fetch."
          runbook_url: docs/runbook.md#jmabussourcegap
      - alert: JmabusFeedBudgetLow
        expr: max(jmabus_feed_budget_spent_ratio{job="jmabus"}) > 0.8
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Over 80% of today's download budget for JMA's feeds is spent."
          runbook_url: docs/runbook.md#jmabusfeedbudgetlow

  - name: jmabus.platform
    rules:
      - alert: JmabusApiAbsent
        expr: absent(jmabus_view_stale{job="jmabus"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No API reports, so most other alerts cannot fire."
          runbook_url: docs/runbook.md#jmabusapiabsent
      - alert: JmabusProcessDown
        expr: sum by (component) (up{job="jmabus"} == bool 0) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A replica of {{ $labels.component }} cannot be scraped."
          runbook_url: docs/runbook.md#jmabusprocessdown
      - alert: JmabusNatsAway
        expr: min by (component) (jmabus_nats_connected{job="jmabus"}) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A replica of {{ $labels.component }} cannot reach NATS."
          runbook_url: docs/runbook.md#jmabusnatsaway
      - alert: JmabusTelegramsRefused
        expr: >-
          sum by (source)
          (increase(jmabus_telegrams_received_total{job="jmabus",outcome="refused"}[2m])) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "NATS does not store the telegrams from {{ $labels.source }}."
          runbook_url: docs/runbook.md#jmabustelegramsrefused
      - alert: JmabusRetrying
        expr: sum by (stage) (increase(jmabus_retries_total{job="jmabus"}[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.stage }} keeps putting messages back."
          runbook_url: docs/runbook.md#jmabusretrying
      - alert: JmabusStreamFilling
        # The journeys drop their oldest notes. The others shed at 70%, unless they cannot.
        expr: >-
          max by (stream) (jmabus_stream_bytes{job="jmabus",stream!="JMA_JOURNEYS"}
          / (jmabus_stream_limit_bytes{job="jmabus"} > 0)) > 0.8
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.stream }} is over 80% full."
          runbook_url: docs/runbook.md#jmabusstreamfilling
      - alert: JmabusShedding
        expr: >-
          min by (stream) (jmabus_retention_held_seconds{job="jmabus"}) < 86400
          and sum by (stream) (increase(jmabus_shed_messages_total{job="jmabus"}[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.stream }} has room for less than a day of history."
          runbook_url: docs/runbook.md#jmabusshedding
      - alert: JmabusRoutineRefused
        expr: >-
          sum by (stream)
          (increase(jmabus_store_refusals_total{job="jmabus",at="reserve"}[2m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.stream }} refuses routine telegrams, to keep room for warnings."
          runbook_url: docs/runbook.md#jmabusroutinerefused
      - alert: JmabusStoreFull
        expr: >-
          sum by (stream)
          (increase(jmabus_store_refusals_total{job="jmabus",at="limit"}[5m])) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.stream }} is full, and refuses warnings too."
          runbook_url: docs/runbook.md#jmabusstorefull
      - alert: JmabusArchiveIncomplete
        expr: >-
          sum(increase(jmabus_shed_unarchived_total{job="jmabus"}[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Telegrams left the store before they were archived."
          runbook_url: docs/runbook.md#jmabusarchiveincomplete

  - name: jmabus.webhooks
    rules:
      - alert: JmabusWebhookFailing
        expr: >-
          max by (webhook) (jmabus_webhook_waiting_seconds{job="jmabus"}) > 300
        labels: {severity: critical}
        annotations:
          summary: "The webhook {{ $labels.webhook }} has had news waiting for 5 minutes."
          runbook_url: docs/runbook.md#jmabuswebhookfailing
      - alert: JmabusWebhookDisabled
        expr: >-
          max by (webhook) (jmabus_webhook_disabled{job="jmabus"}) == 1
        labels: {severity: warning}
        annotations:
          summary: "The webhook {{ $labels.webhook }} answered 410, and is sent nothing."
          runbook_url: docs/runbook.md#jmabuswebhookdisabled
      - alert: JmabusNotifierInactive
        expr: >-
          max(jmabus_notifier_active{job="jmabus"}) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No replica of the notifier is sending."
          runbook_url: docs/runbook.md#jmabusnotifierinactive
