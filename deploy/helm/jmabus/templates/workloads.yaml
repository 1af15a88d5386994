{{- range $component, $own := include "jmabus.workloads" . | fromYaml }}
{{- $workload := include "jmabus.workload" (list $ $component $own) }}
---
{{ include "jmabus.merged" (list (include "jmabus.withSecretsChecksum" (list $ $workload)) $own.merge) }}
{{- end }}
