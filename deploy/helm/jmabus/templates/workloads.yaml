{{- range $component, $own := include "jmabus.workloads" . | fromYaml }}
---
{{ include "jmabus.merged" (list (include "jmabus.workload" (list $ $component $own)) $own.merge) }}
{{- end }}
