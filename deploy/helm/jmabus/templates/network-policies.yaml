{{- $policy := .Values.networkPolicy }}
{{- if $policy.enabled }}
{{- $release := dict "podSelector" (dict "matchLabels" (include "jmabus.releaseLabels" . | fromYaml)) }}
{{- $nats := dict "podSelector" (dict "matchLabels" (include "jmabus.selector" (list . "nats") | fromYaml)) }}
{{- $test := dict "podSelector" (dict "matchLabels" (include "jmabus.selector" (list . "test") | fromYaml)) }}
{{- $outside := list }}
{{- if not .Values.nats.enabled }}
{{- range splitList "," .Values.externalNats.url }}
{{- $outside = append $outside (regexFind ":[0-9]+$" (trim .) | default ":4222") }}
{{- end }}
{{- end }}
{{- with .Values.tracing.endpoint }}
{{- $url := urlParse . }}
{{- $outside = append $outside (regexFind ":[0-9]+$" $url.host | default (eq $url.scheme "https" | ternary ":443" ":80")) }}
{{- end }}
# For every pod of the release: only what this policy and those below list.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "jmabus.metadata" (list . "base") | nindent 2 }}
spec:
  podSelector: {{ toJson $release.podSelector }}
  policyTypes: [Ingress, Egress]
  ingress:
    - from: {{ append $policy.metricsFrom $test | toJson }}
      ports: [{port: 8080}]
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - to: [{{ toJson $release }}]
    {{- range uniq $outside }}
    - ports: [{port: {{ trimPrefix ":" . }}}]
    {{- end }}
    {{- with $policy.extraEgress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "jmabus.metadata" (list . "api") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "jmabus.selector" (list . "api") | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 8080}]
      {{- with $policy.apiFrom }}
      from: {{ toJson . }}
      {{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "jmabus.metadata" (list . "receiver") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "jmabus.selector" (list . "receiver") | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- if .Values.sources.push.enabled }}
  ingress:
    - ports: [{port: 8080}]
      {{- with $policy.pushFrom }}
      from: {{ toJson . }}
      {{- end }}
  {{- end }}
  {{- if or .Values.sources.feeds.enabled .Values.sources.dmdata.enabled }}
  egress:
    - ports: [{port: 443}]
  {{- end }}
{{- if .Values.notifier.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "jmabus.metadata" (list . "notifier") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "jmabus.selector" (list . "notifier") | nindent 6 }}
  policyTypes: [Egress]
  egress: {{ toJson $policy.webhookEgress }}
{{- end }}
{{- if .Values.nats.enabled }}
{{- $clients := prepend $policy.natsFrom $release }}
{{- range .Values.teams }}{{ $clients = concat $clients (.from | default list) }}{{ end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "jmabus.metadata" (list . "nats") | nindent 2 }}
spec:
  podSelector: {{ toJson $nats.podSelector }}
  policyTypes: [Ingress]
  ingress:
    - from: {{ toJson $clients }}
      ports: [{port: 4222}]
    - from: [{{ toJson $nats }}]
      ports: [{port: 6222}]
{{- end }}
{{- end }}
