image:
  # No image is published: build the Dockerfile and push it to a registry of your own.
  repository: jmabus
  # The chart's appVersion unless set.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

nameOverride: ""
fullnameOverride: ""

# Where telegrams come from. Nothing outside the cluster is contacted until you turn it on.
sources:
  feeds:
    # JMA's public feeds: free, about a minute behind, with no early warnings.
    enabled: false
  dmdata:
    # Each receiver replica holds one socket for each region, or one if none is listed.
    enabled: false
    # Holds JMABUS_DMDATA_KEY.
    existingSecret: ""
    classifications: []
    regions: []
  push:
    # POST /v1/ingest on the receiver's Service.
    enabled: true
    # Holds JMABUS_PUSH_TOKEN. Generated unless set.
    existingSecret: ""
  folder:
    # A claim whose files are taken as telegrams. It needs receiver.replicas: 1.
    existingClaim: ""

store:
  # The limit of all streams together, on each NATS server.
  gb: 40
  retentionDays: 7
  # Copies of each stream. 0 is the number of NATS servers, at most 3.
  replicas: 0

logLevel: info

tracing:
  # An OTLP/HTTP endpoint, such as http://collector.observability:4318.
  endpoint: ""

# Subscribing teams. Each gets a NATS account, a Secret for envFrom, and these consumer names.
teams: {}
#  sirens:
#    consumers: [sirens-tsunami, sirens-board]
#    # Holds JMABUS_NATS_PASSWORD. Generated unless set.
#    existingSecret: ""
#    # Who may reach NATS, as NetworkPolicy peers.
#    from:
#      - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: sirens}}

# For every jmabus pod. Each component's block below takes the same keys, and wins.
common:
  # Any variable of docs/settings.md, or OTEL_*, by name.
  env: {}
  envFrom: []
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""
  # Laid over the whole Deployment or StatefulSet. Lists are replaced whole.
  merge: {}

# Each lane is a decoder and a projector Deployment. Every domain must be in exactly one.
lanes:
  urgent:
    domains: [eew, tsunami, quake]
  general:
    domains: [weather, volcano, typhoon, marine, forecast, observation, other]
    decoder:
      resources:
        requests: {memory: 160Mi}
        limits: {memory: 768Mi}
    projector:
      resources:
        requests: {memory: 128Mi}
        limits: {memory: 512Mi}

# No CPU limits: throttling would hold up a warning. docs/deploying.md has the measured use.
receiver:
  replicas: 2
  resources:
    requests: {cpu: 100m, memory: 160Mi}
    limits: {memory: 768Mi}

decoder:
  replicas: 2
  resources:
    requests: {cpu: 100m, memory: 96Mi}
    limits: {memory: 384Mi}

projector:
  replicas: 2
  resources:
    requests: {cpu: 100m, memory: 96Mi}
    limits: {memory: 384Mi}

api:
  replicas: 2
  resources:
    requests: {cpu: 200m, memory: 160Mi}
    limits: {memory: 512Mi}
  # The `sender` of CAP messages, such as alerts@example.org. Unless set, jmabus-<the store's id>.
  capSender: ""
  service:
    type: ClusterIP
    port: 80
    annotations: {}
  autoscaling:
    enabled: false
    minReplicas: 2
    maxReplicas: 10
    targetCPUUtilizationPercentage: 70

archiver:
  resources:
    requests: {cpu: 50m, memory: 96Mi}
    limits: {memory: 384Mi}
  # Store each telegram gzipped.
  compress: false
  # Remove days older than this. 0 keeps all.
  keepDays: 0
  storage:
    # To grow this, or nats.storage.size, enlarge the claims first: see docs/deploying.md.
    size: 100Gi
    className: ""
    existingClaim: ""

# Sends alerts to webhooks: see docs/webhooks.md. One replica sends, and the other stands by.
notifier:
  enabled: false
  # Holds webhooks.toml, and each file that its secret_file and url_file name.
  existingSecret: ""
  replicas: 2
  resources:
    requests: {cpu: 50m, memory: 128Mi}
    limits: {memory: 384Mi}

# An idle container beside the archiver, with the archive and the NATS user that may do anything:
# the place to run `jmabus dead` and `jmabus rebuild`.
admin:
  enabled: true
  resources:
    requests: {cpu: 10m, memory: 16Mi}
    limits: {memory: 1Gi}

# Creates the teams' consumers, and refuses push consumers. It runs only if there are teams.
gate:
  replicas: 2
  resources:
    requests: {cpu: 10m, memory: 80Mi}
    limits: {memory: 192Mi}

nats:
  enabled: true
  image:
    repository: nats
    tag: 2.15.1-alpine
    pullPolicy: IfNotPresent
  replicas: 3
  # With anything else, a power cut can lose telegrams that were acknowledged.
  syncInterval: always
  # Holds a password under each of: receiver, decoder, projector, archiver, api, gate, admin, route,
  # and notifier if that is on. Generated unless set. Use letters and digits only.
  existingSecret: ""
  tls:
    enabled: false
    # Holds tls.crt, tls.key and ca.crt, for clients and for the routes between servers.
    existingSecret: ""
  storage:
    size: 50Gi
    className: ""
  resources:
    requests: {cpu: 200m, memory: 512Mi}
    limits: {memory: 2Gi}
  # Appended to the server's configuration: leaf nodes, for example.
  extraConfig: ""
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""
  merge: {}

# With nats.enabled: false. The cluster needs JetStream, and an account that jmabus has to itself.
externalNats:
  url: ""
  # Holds JMABUS_NATS_USER and JMABUS_NATS_PASSWORD.
  existingSecret: ""
  # Holds user.creds.
  credsSecret: ""
  # Holds ca.crt.
  caSecret: ""

ingress:
  enabled: false
  className: ""
  annotations: {}
  host: ""
  tlsSecret: ""
  # Also route /v1/ingest to the receiver.
  ingest: false

podDisruptionBudgets:
  enabled: true

networkPolicy:
  enabled: true
  # NetworkPolicy peers. For the API and for push, an empty list means anyone.
  apiFrom: []
  pushFrom: []
  # Besides jmabus and the teams' own `from`.
  natsFrom: []
  metricsFrom:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}
  # Egress rules for the notifier's requests.
  webhookEgress:
    - ports: [{port: 443}]
  # Egress rules besides DNS, NATS, the tracing endpoint, and HTTPS for a live source.
  extraEgress: []

monitoring:
  serviceMonitor:
    enabled: false
    interval: 15s
    labels: {}
  prometheusRule:
    enabled: false
    labels: {}
    # Where your copy of docs/runbook.md is served.
    runbookUrl: docs/runbook.md
  dashboard:
    # A ConfigMap for Grafana's sidecar.
    enabled: false
    labels: {grafana_dashboard: "1"}

# More manifests, each passed through `tpl`.
extraResources: []
