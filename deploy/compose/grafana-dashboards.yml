apiVersion: 1
providers:
  - name: jmabus
    options: {path: /etc/grafana/dashboards}
