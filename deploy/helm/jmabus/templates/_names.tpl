{{- define "jmabus.name" -}}
{{ .Values.nameOverride | default .Chart.Name }}
{{- end }}

{{/* Short enough for the longest suffix, and for a StatefulSet's revision label. */}}
{{- define "jmabus.fullname" -}}
{{- $name := include "jmabus.name" . -}}
{{- $joined := contains $name .Release.Name | ternary .Release.Name (printf "%s-%s" .Release.Name $name) -}}
{{ .Values.fullnameOverride | default $joined | trunc 36 | trimSuffix "-" }}
{{- end }}

{{- define "jmabus.releaseLabels" -}}
app.kubernetes.io/name: {{ include "jmabus.name" . | quote }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* Takes (list $ component), as the next two do. */}}
{{- define "jmabus.selector" -}}
{{ include "jmabus.releaseLabels" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "jmabus.labels" -}}
{{ include "jmabus.selector" . }}
app.kubernetes.io/version: {{ (first .).Chart.AppVersion | quote }}
app.kubernetes.io/part-of: jmabus
app.kubernetes.io/managed-by: {{ (first .).Release.Service }}
{{- end }}

{{- define "jmabus.metadata" -}}
name: {{ include "jmabus.fullname" (first .) }}-{{ last . }}
namespace: {{ (first .).Release.Namespace | quote }}
labels:
  {{- include "jmabus.labels" . | nindent 2 }}
{{- end }}

{{- define "jmabus.image" -}}
image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
{{- end }}

{{- define "jmabus.natsUrl" -}}
{{- if .Values.nats.enabled -}}
{{ ternary "tls" "nats" .Values.nats.tls.enabled }}://{{ include "jmabus.fullname" . }}-nats.{{ .Release.Namespace }}.svc:4222
{{- else -}}
{{ .Values.externalNats.url }}
{{- end }}
{{- end }}

{{- define "jmabus.usersSecret" -}}
{{ .Values.nats.existingSecret | default (printf "%s-nats-users" (include "jmabus.fullname" .)) }}
{{- end }}

{{- define "jmabus.pushSecret" -}}
{{ .Values.sources.push.existingSecret | default (printf "%s-push" (include "jmabus.fullname" .)) }}
{{- end }}

{{- define "jmabus.caSecret" -}}
{{- if not .Values.nats.enabled }}{{ .Values.externalNats.caSecret }}
{{- else if .Values.nats.tls.enabled }}{{ .Values.nats.tls.existingSecret }}
{{- end }}
{{- end }}

{{- define "jmabus.credsSecret" -}}
{{- if not .Values.nats.enabled }}{{ .Values.externalNats.credsSecret }}{{ end }}
{{- end }}

{{/* The notifier only when it runs, so that an existing Secret need not have its key. */}}
{{- define "jmabus.users" -}}
receiver decoder projector archiver api gate admin{{ if .Values.notifier.enabled }} notifier{{ end }}
{{- end }}

{{- define "jmabus.domains" -}}
eew tsunami quake weather volcano typhoon marine forecast observation other
{{- end }}

{{/* The streams that a team may read. */}}
{{- define "jmabus.teamStreams" -}}
JMA_RAW JMA_EVENTS JMA_CHANGES
{{- end }}
