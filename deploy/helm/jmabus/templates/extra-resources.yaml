{{- range .Values.extraResources }}
---
{{ tpl (toYaml .) $ }}
{{- end }}
