{{- if .Values.podDisruptionBudgets.enabled }}
{{- $components := omit (include "jmabus.workloads" . | fromYaml) "archiver" | keys | sortAlpha }}
{{- range concat $components (ternary (list "nats") list .Values.nats.enabled) }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "jmabus.metadata" (list $ .) | nindent 2 }}
spec:
  maxUnavailable: 1
  {{- /* Else a drain waits for ever on a pod that serves nobody. */}}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "jmabus.selector" (list $ .) | nindent 6 }}
{{- end }}
{{- end }}
