global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: jmabus
    static_configs:
      - targets: ["receiver:8080", "urgent-lanes:8080", "general-lanes:8080", "archiver:8080", "api:8080"]
    # Found by name, since it runs only with its profile.
    dns_sd_configs:
      - {names: [notifier], type: A, port: 8080, refresh_interval: 15s}
    relabel_configs:
      - source_labels: [__address__]
        regex: "(.+):8080"
        target_label: component
      - source_labels: [__meta_dns_name]
        regex: "(.+?)\\.?"
        target_label: component
