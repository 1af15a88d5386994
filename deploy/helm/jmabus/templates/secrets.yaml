{{- $fullname := include "jmabus.fullname" . }}
{{- if and .Values.nats.enabled (not .Values.nats.existingSecret) }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "jmabus.metadata" (list . "nats-users") | nindent 2 }}
stringData:
  {{- range append (include "jmabus.users" . | splitList " ") "route" }}
  {{ . }}: {{ include "jmabus.password" (list $ (include "jmabus.usersSecret" $) .) }}
  {{- end }}
{{- end }}
{{- if and .Values.sources.push.enabled (not .Values.sources.push.existingSecret) }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "jmabus.metadata" (list . "push") | nindent 2 }}
stringData:
  JMABUS_PUSH_TOKEN: {{ include "jmabus.password" (list . (include "jmabus.pushSecret" .) "JMABUS_PUSH_TOKEN") }}
{{- end }}
{{- range $team, $own := .Values.teams }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "jmabus.metadata" (list $ (printf "team-%s" $team)) | nindent 2 }}
stringData:
  JMABUS_NATS_URL: {{ include "jmabus.natsUrl" $ }}
  JMABUS_NATS_USER: team-{{ $team }}
  JMABUS_NATS_INBOX_PREFIX: _INBOX_team-{{ $team }}
  {{- if not $own.existingSecret }}
  JMABUS_NATS_PASSWORD: {{ include "jmabus.password" (list $ (printf "%s-team-%s" $fullname $team) "JMABUS_NATS_PASSWORD") }}
  {{- end }}
{{- end }}
