# For `promtool test rules`. A series has one value a minute.
rule_files: [../../deploy/helm/jmabus/files/alerts.yaml]
evaluation_interval: 30s

tests:
  - name: a view that was fresh turns stale, and one that no source carries always was
    interval: 1m
    input_series:
      - series: jmabus_view_stale{job="jmabus",view="tsunami"}
        values: 0x4 1x20
      - series: jmabus_view_stale{job="jmabus",view="eew"}
        values: 1x25
    alert_rule_test:
      - {alertname: JmabusViewStale, eval_time: 6m}
      - alertname: JmabusViewStale
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, view: tsunami}
            exp_annotations:
              summary: The tsunami view is stale, and may be missing warnings.
              runbook_url: docs/runbook.md#jmabusviewstale

  - name: an urgent lane stops
    interval: 1m
    input_series:
      - series: jmabus_consumer_lag_seconds{job="jmabus",consumer="projector-eew"}
        values: 1x4 60+60x10
      - series: jmabus_consumer_lag_seconds{job="jmabus",consumer="decoder-weather"}
        values: 60x15
    alert_rule_test:
      - {alertname: JmabusUrgentLaneBehind, eval_time: 4m}
      - alertname: JmabusUrgentLaneBehind
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical, consumer: projector-eew}
            exp_annotations:
              summary: projector-eew is stopped or behind.
              runbook_url: docs/runbook.md#jmabusurgentlanebehind

  - name: the archiver stops, and a large summary holds a lane for a minute
    interval: 1m
    input_series:
      - series: jmabus_consumer_lag_seconds{job="jmabus",consumer="archiver"}
        values: 0+60x15
      - series: jmabus_consumer_lag_seconds{job="jmabus",consumer="decoder-weather"}
        values: 60x15
    alert_rule_test:
      - {alertname: JmabusLaneBehind, eval_time: 4m}
      - alertname: JmabusLaneBehind
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, consumer: archiver}
            exp_annotations:
              summary: archiver is stopped or behind.
              runbook_url: docs/runbook.md#jmabuslanebehind

  - name: telegrams take two minutes, then over five
    interval: 1m
    input_series:
      - series: jmabus_telegram_delay_seconds_bucket{job="jmabus",stage="projector",domain="quake",le="120"}
        values: 0+1x20 20x30
      - series: jmabus_telegram_delay_seconds_bucket{job="jmabus",stage="projector",domain="quake",le="300"}
        values: 0+1x20 20x30
      - series: jmabus_telegram_delay_seconds_bucket{job="jmabus",stage="projector",domain="quake",le="900"}
        values: 0+1x51
      - series: jmabus_telegram_delay_seconds_bucket{job="jmabus",stage="projector",domain="quake",le="+Inf"}
        values: 0+1x51
    alert_rule_test:
      - {alertname: JmabusTelegramsLate, eval_time: 20m}
      - alertname: JmabusTelegramsLate
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, domain: quake}
            exp_annotations:
              summary: A tenth of quake telegrams take over 5 minutes to reach the views.
              runbook_url: docs/runbook.md#jmabustelegramslate

  - name: a dead letter waits
    interval: 1m
    input_series:
      - series: jmabus_dead_letters_waiting{job="jmabus"}
        values: 0x4 1x5
    alert_rule_test:
      - {alertname: JmabusDeadLetters, eval_time: 4m}
      - alertname: JmabusDeadLetters
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Dead letters are waiting, and each may be a warning that no view shows.
              runbook_url: docs/runbook.md#jmabusdeadletters

  - name: one gap is closed by the next telegram, and another stays open
    interval: 1m
    input_series:
      - series: jmabus_gaps_open{job="jmabus",view="warnings",cause="damaged"}
        values: 1x5 0x14
      - series: jmabus_gaps_open{job="jmabus",view="tsunami",cause="dead-letter"}
        values: 1x20
    alert_rule_test:
      - {alertname: JmabusGapOpen, eval_time: 5m}
      - alertname: JmabusGapOpen
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, view: tsunami, cause: dead-letter}
            exp_annotations:
              summary: The tsunami view may lack a telegram (dead-letter).
              runbook_url: docs/runbook.md#jmabusgapopen

  - name: a code's first problem, which is old news an hour later
    interval: 1m
    input_series:
      - series: jmabus_decode_problems_total{job="jmabus",code="VXSE53",problem="unreadable"}
        values: _x5 1x90
    alert_rule_test:
      - {alertname: JmabusDecodeProblems, eval_time: 70m}
      - alertname: JmabusDecodeProblems
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, code: VXSE53, problem: unreadable}
            exp_annotations:
              summary: Parts of VXSE53 could not be read (unreadable).
              runbook_url: docs/runbook.md#jmabusdecodeproblems

  - name: a code's second problem
    interval: 1m
    input_series:
      - series: jmabus_decode_problems_total{job="jmabus",code="VXSE53",problem="unreadable"}
        values: 1x69 2x10
    alert_rule_test:
      - {alertname: JmabusDecodeProblems, eval_time: 69m}
      - alertname: JmabusDecodeProblems
        eval_time: 71m
        exp_alerts:
          - exp_labels: {severity: warning, code: VXSE53, problem: unreadable}
            exp_annotations:
              summary: Parts of VXSE53 could not be read (unreadable).
              runbook_url: docs/runbook.md#jmabusdecodeproblems

  - name: a telegram is dated ahead
    interval: 1m
    input_series:
      - series: jmabus_future_telegrams_total{job="jmabus"}
        values: 0x4 1x5
    alert_rule_test:
      - {alertname: JmabusFutureTelegrams, eval_time: 4m}
      - alertname: JmabusFutureTelegrams
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Telegrams dated ahead of the clock are left out of the views.
              runbook_url: docs/runbook.md#jmabusfuturetelegrams

  - name: a source is heard, until the API starts afresh
    interval: 1m
    input_series:
      - series: jmabus_view_stale{job="jmabus",view="tsunami"}
        values: 1x30
      - series: jmabus_source_up{job="jmabus",source="feeds"}
        values: 1x9 stale
    alert_rule_test:
      - {alertname: JmabusNoSource, eval_time: 12m}
      - alertname: JmabusNoSource
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: critical, job: jmabus}
            exp_annotations:
              summary: The API hears from no source.
              runbook_url: docs/runbook.md#jmabusnosource

  - name: a source fails, and a replay has ended
    interval: 1m
    input_series:
      - series: jmabus_source_up{job="jmabus",source="dmdata"}
        values: 1x4 0x10
      - series: jmabus_source_up{job="jmabus",source="replay"}
        values: 0x15
    alert_rule_test:
      - {alertname: JmabusSourceDown, eval_time: 7m}
      - alertname: JmabusSourceDown
        eval_time: 9m
        exp_alerts:
          - exp_labels: {severity: critical, source: dmdata}
            exp_annotations:
              summary: The source dmdata is silent or reports a fault.
              runbook_url: docs/runbook.md#jmabussourcedown

  - name: the feeds fall behind, and push is idle
    interval: 1m
    input_series:
      - series: jmabus_source_age_seconds{job="jmabus",source="feeds"}
        values: 0+60x20
      - series: jmabus_source_age_seconds{job="jmabus",source="push"}
        values: 9000+60x20
    alert_rule_test:
      - {alertname: JmabusSourceQuiet, eval_time: 15m}
      - alertname: JmabusSourceQuiet
        eval_time: 18m
        exp_alerts:
          - exp_labels: {severity: warning, source: feeds}
            exp_annotations:
              summary: The source feeds has not been in step with JMA for 15 minutes.
              runbook_url: docs/runbook.md#jmabussourcequiet

  - name: a source cannot make up for an outage
    interval: 1m
    input_series:
      - series: jmabus_source_gaps_total{job="jmabus",source="feeds"}
        values: 0x4 1x5
    alert_rule_test:
      - {alertname: JmabusSourceGap, eval_time: 4m}
      - alertname: JmabusSourceGap
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, source: feeds}
            exp_annotations:
              summary: The source feeds missed telegrams that it cannot fetch.
              runbook_url: docs/runbook.md#jmabussourcegap

  - name: the budget runs low
    interval: 1m
    input_series:
      - series: jmabus_feed_budget_spent_ratio{job="jmabus"}
        values: 0.5x9 0.9x10
    alert_rule_test:
      - {alertname: JmabusFeedBudgetLow, eval_time: 9m}
      - alertname: JmabusFeedBudgetLow
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Over 80% of today's download budget for JMA's feeds is spent.
              runbook_url: docs/runbook.md#jmabusfeedbudgetlow

  - name: the last API goes
    interval: 1m
    input_series:
      - series: jmabus_view_stale{job="jmabus",view="tsunami"}
        values: 0x4 stale
    alert_rule_test:
      - {alertname: JmabusApiAbsent, eval_time: 6m}
      - alertname: JmabusApiAbsent
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, job: jmabus}
            exp_annotations:
              summary: No API reports, so most other alerts cannot fire.
              runbook_url: docs/runbook.md#jmabusapiabsent

  - name: one of two replicas dies
    interval: 1m
    input_series:
      - series: up{job="jmabus",component="api",pod="a"}
        values: 1x4 0x10
      - series: up{job="jmabus",component="api",pod="b"}
        values: 1x15
    alert_rule_test:
      - {alertname: JmabusProcessDown, eval_time: 9m}
      - alertname: JmabusProcessDown
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, component: api}
            exp_annotations:
              summary: A replica of api cannot be scraped.
              runbook_url: docs/runbook.md#jmabusprocessdown

  - name: a process loses NATS
    interval: 1m
    input_series:
      - series: jmabus_nats_connected{job="jmabus",component="receiver"}
        values: 1x4 0x5
    alert_rule_test:
      - {alertname: JmabusNatsAway, eval_time: 5m}
      - alertname: JmabusNatsAway
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, component: receiver}
            exp_annotations:
              summary: A replica of receiver cannot reach NATS.
              runbook_url: docs/runbook.md#jmabusnatsaway

  - name: one refusal passes, and then they go on
    interval: 1m
    input_series:
      - series: jmabus_telegrams_received_total{job="jmabus",source="feeds",outcome="refused"}
        values: 0 1x9 2+1x10
    alert_rule_test:
      - {alertname: JmabusTelegramsRefused, eval_time: 4m}
      - alertname: JmabusTelegramsRefused
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: critical, source: feeds}
            exp_annotations:
              summary: NATS does not store the telegrams from feeds.
              runbook_url: docs/runbook.md#jmabustelegramsrefused

  - name: one retry passes, and then they go on
    interval: 1m
    input_series:
      - series: jmabus_retries_total{job="jmabus",stage="archiver"}
        values: 0 1x9 2+1x10
    alert_rule_test:
      - {alertname: JmabusRetrying, eval_time: 6m}
      - alertname: JmabusRetrying
        eval_time: 18m
        exp_alerts:
          - exp_labels: {severity: warning, stage: archiver}
            exp_annotations:
              summary: The archiver keeps putting messages back.
              runbook_url: docs/runbook.md#jmabusretrying

  - name: the raw stream fills, and the journeys are always full
    interval: 1m
    input_series:
      - series: jmabus_stream_bytes{job="jmabus",stream="JMA_RAW"}
        values: 50x9 90x10
      - series: jmabus_stream_limit_bytes{job="jmabus",stream="JMA_RAW"}
        values: 100x20
      - series: jmabus_stream_bytes{job="jmabus",stream="JMA_JOURNEYS"}
        values: 100x20
      - series: jmabus_stream_limit_bytes{job="jmabus",stream="JMA_JOURNEYS"}
        values: 100x20
    alert_rule_test:
      - {alertname: JmabusStreamFilling, eval_time: 9m}
      - alertname: JmabusStreamFilling
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, stream: JMA_RAW}
            exp_annotations:
              summary: JMA_RAW is over 80% full.
              runbook_url: docs/runbook.md#jmabusstreamfilling

  - name: a new store holds little, and later sheds what is hours old
    interval: 1m
    input_series:
      - series: jmabus_retention_held_seconds{job="jmabus",stream="JMA_RAW"}
        values: 7200x15
      - series: jmabus_shed_messages_total{job="jmabus",stream="JMA_RAW"}
        values: 0x9 50x5
    alert_rule_test:
      - {alertname: JmabusShedding, eval_time: 8m}
      - alertname: JmabusShedding
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning, stream: JMA_RAW}
            exp_annotations:
              summary: JMA_RAW has room for less than a day of history.
              runbook_url: docs/runbook.md#jmabusshedding

  - name: one routine telegram is refused, and later all are
    interval: 1m
    input_series:
      - series: jmabus_store_refusals_total{job="jmabus",stream="JMA_RAW",at="reserve"}
        values: 0 1x9 2+5x10
    alert_rule_test:
      - {alertname: JmabusRoutineRefused, eval_time: 7m}
      - alertname: JmabusRoutineRefused
        eval_time: 18m
        exp_alerts:
          - exp_labels: {severity: critical, stream: JMA_RAW}
            exp_annotations:
              summary: JMA_RAW refuses routine telegrams, to keep room for warnings.
              runbook_url: docs/runbook.md#jmabusroutinerefused

  - name: the reserve is in use, and then is spent
    interval: 1m
    input_series:
      - series: jmabus_store_refusals_total{job="jmabus",stream="JMA_RAW",at="reserve"}
        values: 0+5x10
      - series: jmabus_store_refusals_total{job="jmabus",stream="JMA_RAW",at="limit"}
        values: 0x5 1x5
    alert_rule_test:
      - {alertname: JmabusStoreFull, eval_time: 5m}
      - alertname: JmabusStoreFull
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, stream: JMA_RAW}
            exp_annotations:
              summary: JMA_RAW is full, and refuses warnings too.
              runbook_url: docs/runbook.md#jmabusstorefull

  - name: the archiver is away until its telegrams are shed
    interval: 1m
    input_series:
      - series: jmabus_shed_unarchived_total{job="jmabus"}
        values: 0x5 20x5
    alert_rule_test:
      - {alertname: JmabusArchiveIncomplete, eval_time: 5m}
      - alertname: JmabusArchiveIncomplete
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Telegrams left the store before they were archived.
              runbook_url: docs/runbook.md#jmabusarchiveincomplete

  - name: an endpoint stays down
    interval: 1m
    input_series:
      - series: jmabus_webhook_waiting_seconds{job="jmabus",webhook="sites"}
        values: 0+60x10
    alert_rule_test:
      - {alertname: JmabusWebhookFailing, eval_time: 4m}
      - alertname: JmabusWebhookFailing
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, webhook: sites}
            exp_annotations:
              summary: The webhook sites has had news waiting for 5 minutes.
              runbook_url: docs/runbook.md#jmabuswebhookfailing

  - name: an endpoint is gone
    interval: 1m
    input_series:
      - series: jmabus_webhook_disabled{job="jmabus",webhook="sites"}
        values: _x5 1x5
    alert_rule_test:
      - {alertname: JmabusWebhookDisabled, eval_time: 4m}
      - alertname: JmabusWebhookDisabled
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, webhook: sites}
            exp_annotations:
              summary: The webhook sites answered 410, and is sent nothing.
              runbook_url: docs/runbook.md#jmabuswebhookdisabled

  - name: one notifier stands by, and then both do
    interval: 1m
    input_series:
      - series: jmabus_notifier_active{job="jmabus",instance="a"}
        values: 1x5 0x5
      - series: jmabus_notifier_active{job="jmabus",instance="b"}
        values: 0x11
    alert_rule_test:
      - {alertname: JmabusNotifierInactive, eval_time: 5m}
      - alertname: JmabusNotifierInactive
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No replica of the notifier is sending.
              runbook_url: docs/runbook.md#jmabusnotifierinactive
