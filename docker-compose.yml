# jmabus on one machine, with traces and metrics. Nothing here has a login, so every port is bound
# to loopback. No source is on until you set JMABUS_LIVE, JMABUS_DMDATA_KEY or JMABUS_PUSH_TOKEN.
# It needs Compose version 2 or later.
name: jmabus

x-environment: &environment
  JMABUS_NATS_URL: nats://nats:4222
  JMABUS_NATS_WAIT: "60"
  JMABUS_CLOCK: ${JMABUS_CLOCK:-wall}
  OTEL_EXPORTER_OTLP_ENDPOINT: http://jaeger:4318

x-daemon: &daemon
  restart: unless-stopped
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "3"}

x-service: &service
  <<: *daemon
  # The api builds it for all. No image of this name is published, so none may be pulled.
  image: ${JMABUS_IMAGE:-jmabus:local}
  pull_policy: never
  environment: *environment
  depends_on:
    nats: {condition: service_healthy}
  stop_grace_period: 30s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8080/readyz')"]
    interval: 10s
    start_period: 60s

services:
  nats:
    <<: *daemon
    image: ${NATS_IMAGE:-nats:2.15.1-alpine}
    command: [nats-server, --config, /etc/nats/jmabus.conf]
    ports: ["127.0.0.1:${NATS_PORT:-4222}:4222"]
    volumes:
      - ./deploy/compose/nats.conf:/etc/nats/jmabus.conf:ro
      - nats:/data
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]
      interval: 3s
      start_period: 60s

  receiver:
    <<: *service
    command: [receiver]
    # It knows the dmdata sockets that it left behind by this name.
    hostname: ${JMABUS_DMDATA_NAME:-jmabus-receiver}
    environment:
      <<: *environment
      JMABUS_LIVE: ${JMABUS_LIVE:-false}
      JMABUS_DMDATA_KEY: ${JMABUS_DMDATA_KEY:-}
      JMABUS_PUSH_TOKEN: ${JMABUS_PUSH_TOKEN:-}
    ports: ["127.0.0.1:${PUSH_PORT:-8081}:8080"]

  urgent-lanes:
    <<: *service
    command: [lanes, --domain, "eew,tsunami,quake"]

  general-lanes:
    <<: *service
    command: [lanes, --domain, "weather,volcano,typhoon,marine,forecast,observation,other"]

  archiver:
    <<: *service
    command: [archiver]
    environment:
      <<: *environment
      JMABUS_ARCHIVE: /archive
    volumes: ["archive:/archive"]

  api:
    <<: *service
    build: {context: ., args: [PYTHON_IMAGE]}
    command: [api]
    ports: ["127.0.0.1:${API_PORT:-8080}:8080"]

  # With `--profile webhooks`. The folder holds webhooks.toml, and the files that it names.
  notifier:
    <<: *service
    profiles: [webhooks]
    command: [notifier]
    environment:
      <<: *environment
      JMABUS_WEBHOOKS: /etc/jmabus/webhooks/webhooks.toml
    volumes:
      - type: bind
        source: ${WEBHOOKS_FOLDER:-./webhooks}
        target: /etc/jmabus/webhooks
        read_only: true
        bind: {create_host_path: false}

  jaeger:
    <<: *daemon
    image: ${JAEGER_IMAGE:-jaegertracing/jaeger:2.17.0}
    command: ["--set=receivers.otlp.protocols.http.endpoint=0.0.0.0:4318"]
    ports: ["127.0.0.1:${JAEGER_PORT:-16686}:16686", "127.0.0.1:${OTLP_PORT:-4318}:4318"]

  prometheus:
    <<: *daemon
    image: ${PROMETHEUS_IMAGE:-prom/prometheus:v3.5.0}
    ports: ["127.0.0.1:${PROMETHEUS_PORT:-9090}:9090"]
    volumes:
      - ./deploy/compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/helm/jmabus/files/alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - prometheus:/prometheus

  grafana:
    <<: *daemon
    image: ${GRAFANA_IMAGE:-grafana/grafana:12.3.1}
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Editor
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/jmabus.json
    ports: ["127.0.0.1:${GRAFANA_PORT:-3000}:3000"]
    volumes:
      - ./deploy/compose/grafana-datasources.yml:/etc/grafana/provisioning/datasources/jmabus.yml:ro
      - ./deploy/compose/grafana-dashboards.yml:/etc/grafana/provisioning/dashboards/jmabus.yml:ro
      - ./deploy/helm/jmabus/files/dashboard.json:/etc/grafana/dashboards/jmabus.json:ro

volumes:
  nats:
  archive:
  prometheus:
