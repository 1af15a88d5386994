{{- $fullname := include "jmabus.fullname" . }}
{{- with .Values.monitoring.serviceMonitor }}
{{- if .enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- merge (include "jmabus.metadata" (list $ "metrics") | fromYaml) (pick . "labels") | toYaml | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "jmabus.selector" (list $ "metrics") | nindent 6 }}
  endpoints:
    - port: http
      path: /metrics
      interval: {{ .interval }}
      relabelings:
        - {action: replace, targetLabel: job, replacement: {{ $fullname | quote }}}
        - action: replace
          targetLabel: component
          sourceLabels: [__meta_kubernetes_pod_label_app_kubernetes_io_component]
{{- end }}
{{- end }}
{{- with .Values.monitoring.prometheusRule }}
{{- if .enabled }}
{{- $scope := printf "job=%q,namespace=%q" $fullname $.Release.Namespace }}
{{- $rules := $.Files.Get "files/alerts.yaml" | replace `job="jmabus"` $scope | replace "docs/runbook.md#" (printf "%s#" .runbookUrl) | fromYaml }}
{{- range $rules.groups }}
{{- range .rules }}
{{- $_ := merge .labels (dict "job" $fullname "namespace" $.Release.Namespace) }}
{{- end }}
{{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- merge (include "jmabus.metadata" (list $ "alerts") | fromYaml) (pick . "labels") | toYaml | nindent 2 }}
spec:
  {{- toYaml $rules | nindent 2 }}
{{- end }}
{{- end }}
{{- with .Values.monitoring.dashboard }}
{{- if .enabled }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- merge (include "jmabus.metadata" (list $ "dashboard") | fromYaml) (pick . "labels") | toYaml | nindent 2 }}
data:
  jmabus.json: {{ $.Files.Get "files/dashboard.json" | quote }}
{{- end }}
{{- end }}
