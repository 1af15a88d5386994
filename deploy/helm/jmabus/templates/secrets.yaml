{{- /* Each is kept when the release goes, as the volumes are, and when it is named as existing. */}}
{{- $fullname := include "jmabus.fullname" . }}
{{- $shared := list
  (dict "on" .Values.nats.enabled "component" "nats-users" "keys" (append (include "jmabus.users" . | splitList " ") "route") "existing" .Values.nats.existingSecret "option" "nats.existingSecret")
  (dict "on" .Values.sources.push.enabled "component" "push" "keys" (list "JMABUS_PUSH_TOKEN") "existing" .Values.sources.push.existingSecret "option" "sources.push.existingSecret") }}
{{- range $shared }}
{{- $name := printf "%s-%s" $fullname .component }}
{{- if and .on (or (not .existing) (and (eq .existing $name) (include "jmabus.isFirstChartsSecret" (list $ $name)))) }}
---
{{ include "jmabus.secret" (list $ .component .keys .option) }}
{{- end }}
{{- end }}

{{- range $team, $own := .Values.teams }}
{{- $name := printf "%s-team-%s" $fullname $team }}
{{- $isNamed := eq ($own.existingSecret | default "") $name }}
{{- $hasPassword := or (not $own.existingSecret) (and $isNamed (include "jmabus.hasCluster" $)) }}
---
{{ include "jmabus.secret" (list $ (printf "team-%s" $team) (empty $hasPassword | ternary list (list "JMABUS_NATS_PASSWORD")) (printf "teams.%s.existingSecret" $team)) }}
  {{- if and (not $hasPassword) (include "jmabus.isFirstChartsSecret" (list $ $name)) }}
  JMABUS_NATS_PASSWORD: ""
  {{- end }}
  JMABUS_NATS_URL: {{ include "jmabus.natsUrl" $ | b64enc | quote }}
  JMABUS_NATS_USER: {{ printf "team-%s" $team | b64enc | quote }}
  JMABUS_NATS_INBOX_PREFIX: {{ printf "_INBOX_team-%s" $team | b64enc | quote }}
{{- end }}
