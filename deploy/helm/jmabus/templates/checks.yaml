{{- /* The mistakes that the values schema cannot see. */}}
{{- $listed := list }}
{{- range .Values.lanes }}{{ $listed = concat $listed .domains }}{{ end }}
{{- $domains := include "jmabus.domains" . | splitList " " }}
{{- if ne (sortAlpha $listed | join " ") (sortAlpha $domains | join " ") }}
{{- fail (printf "lanes must hold each of these domains exactly once: %s" (join ", " $domains)) }}
{{- end }}

{{- $granted := list }}
{{- range $team, $_ := .Values.teams }}
{{- range .consumers }}
{{- if or (has . $granted) (regexMatch "^((decoder|projector|reader)-.*|archiver)$" .) }}
{{- fail (printf "teams.%s: the consumer name %q is another's" $team .) }}
{{- end }}
{{- $granted = append $granted . }}
{{- end }}
{{- end }}

{{- if .Values.nats.enabled }}
{{- if gt (float64 .Values.store.gb) (mulf 0.8 (trimSuffix "Gi" .Values.nats.storage.size)) }}
{{- fail "store.gb may be at most 80% of nats.storage.size" }}
{{- end }}
{{- if gt (int .Values.store.replicas) (int .Values.nats.replicas) }}
{{- fail "store.replicas may be at most nats.replicas" }}
{{- end }}
{{- if and .Values.nats.tls.enabled (not .Values.nats.tls.existingSecret) }}
{{- fail "nats.tls.enabled needs nats.tls.existingSecret" }}
{{- end }}
{{- else if not .Values.externalNats.url }}
{{- fail "nats.enabled: false needs externalNats.url" }}
{{- else if .Values.teams }}
{{- fail "teams need the chart's own NATS: on an external one, its operator grants access" }}
{{- end }}

{{- if and .Values.sources.dmdata.enabled (not .Values.sources.dmdata.existingSecret) }}
{{- fail "sources.dmdata.enabled needs sources.dmdata.existingSecret" }}
{{- end }}
{{- if and .Values.sources.folder.existingClaim (gt (int .Values.receiver.replicas) 1) }}
{{- fail "sources.folder needs receiver.replicas: 1" }}
{{- end }}
{{- if and .Values.notifier.enabled (not .Values.notifier.existingSecret) }}
{{- fail "notifier.enabled needs notifier.existingSecret, with the key webhooks.toml" }}
{{- end }}
{{- if and .Values.ingress.enabled (not .Values.ingress.host) }}
{{- fail "ingress.enabled needs ingress.host" }}
{{- end }}
{{- if and .Values.ingress.ingest (not .Values.sources.push.enabled) }}
{{- fail "ingress.ingest needs sources.push.enabled" }}
{{- end }}
