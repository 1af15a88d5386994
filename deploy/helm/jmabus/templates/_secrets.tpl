{{/* "true" where `lookup` has a cluster to look in, which `helm template` has not. */}}
{{- define "jmabus.hasCluster" -}}
{{- if not (hasKey . "hasCluster") }}
{{- $_ := set . "hasCluster" (lookup "v1" "ConfigMap" .Release.Namespace "" | empty | not) }}
{{- end }}
{{- if .hasCluster }}true{{ end }}
{{- end }}

{{/* Takes (list $ name). The cluster's Secret as JSON, or {}. Each is asked for once. */}}
{{- define "jmabus.liveSecret" -}}
{{- $root := first . }}
{{- $memo := printf "secret/%s" (last .) }}
{{- if not (hasKey $root $memo) }}
{{- $_ := set $root $memo (lookup "v1" "Secret" $root.Release.Namespace (last .) | default dict | toJson) }}
{{- end }}
{{- get $root $memo }}
{{- end }}

{{/* Takes (list $ secret key). In base64: the value that the cluster has, else a new one, which is
the same wherever this rendering asks for it. */}}
{{- define "jmabus.password" -}}
{{- $root := first . }}
{{- $memo := printf "password/%s" (rest . | join "/") }}
{{- if not (hasKey $root $memo) }}
{{- $known := include "jmabus.liveSecret" (initial .) | fromJson | dig "data" (last .) "" }}
{{- $_ := set $root $memo ($known | default (randAlphaNum 32 | b64enc)) }}
{{- end }}
{{- get $root $memo }}
{{- end }}

{{/* Takes (list $ name). "true" for a Secret of this release that the first chart made. Helm would
delete it as soon as it is left out, and does not know which keys it holds. */}}
{{- define "jmabus.isFirstChartsSecret" -}}
{{- $notes := include "jmabus.liveSecret" . | fromJson | dig "metadata" "annotations" dict }}
{{- if and (eq (get $notes "meta.helm.sh/release-name") (first .).Release.Name) (not (hasKey $notes "helm.sh/resource-policy")) }}true{{ end }}
{{- end }}

{{/* Takes (list $ component keys option). A Secret with a password under each key. `option` is the
value that names an existing one instead. */}}
{{- define "jmabus.secret" -}}
{{- $root := first . }}
{{- $keys := index . 2 }}
{{- $name := printf "%s-%s" (include "jmabus.fullname" $root) (index . 1) -}}
apiVersion: v1
kind: Secret
metadata:
  {{- include "jmabus.metadata" (slice . 0 2) | nindent 2 }}
  annotations:
    helm.sh/resource-policy: keep
    {{- if and $keys (not (include "jmabus.hasCluster" $root)) }}
    jmabus/warning: "WARNING: rendered with no cluster, so each rendering has new passwords. Set {{ last . }}."
    {{- end }}
data:
  {{- range $keys }}
  {{ . }}: {{ include "jmabus.password" (list $root $name .) | quote }}
  {{- end }}
{{- end }}

{{/* Takes (list $ workload). The workload with a checksum of the secrets that its pods read,
so that a rotation, and its rollback, restart the servers and the clients alike. */}}
{{- define "jmabus.withSecretsChecksum" -}}
{{- $root := first . }}
{{- $workload := last . | fromYaml }}
{{- with $workload.Error }}{{ fail . }}{{ end }}
{{- $pod := $workload.spec.template }}
{{- if include "jmabus.hasCluster" $root }}
{{- $generated := include "jmabus.generatedSecrets" $root | fromJsonArray }}
{{- $read := list }}
{{- range $pod.spec.containers }}
{{- range .env }}
{{- with dig "valueFrom" "secretKeyRef" nil . }}{{ $read = append $read . }}{{ end }}
{{- end }}
{{- end }}
{{- range $pod.spec.volumes }}
{{- with .secret }}{{ $read = append $read (dict "name" .secretName "key" (dig "items" (list dict) . | first).key) }}{{ end }}
{{- end }}
{{- $values := list }}
{{- range $read }}
{{- if has .name $generated }}
{{- $values = append $values (include "jmabus.password" (list $root .name .key)) }}
{{- else }}
{{- /* With the uid, the checksum does not give away a password that is easy to guess. */}}
{{- $live := include "jmabus.liveSecret" (list $root .name) | fromJson }}
{{- $data := $live.data | default dict }}
{{- $values = concat $values (list (dig "metadata" "uid" "" $live) (empty .key | ternary $data (get $data (.key | default "")))) }}
{{- end }}
{{- end }}
{{- $_ := set $pod.metadata.annotations "checksum/secrets" (toJson $values | sha256sum) }}
{{- end }}
{{- toYaml $workload }}
{{- end }}

{{/* The names of the Secrets whose passwords the chart makes, as JSON. */}}
{{- define "jmabus.generatedSecrets" -}}
{{- $existing := dict "nats-users" .Values.nats.existingSecret "push" .Values.sources.push.existingSecret }}
{{- range $team, $own := .Values.teams }}
{{- $_ := set $existing (printf "team-%s" $team) $own.existingSecret }}
{{- end }}
{{- $names := list }}
{{- range $component, $name := $existing }}
{{- if not $name }}{{ $names = append $names (printf "%s-%s" (include "jmabus.fullname" $) $component) }}{{ end }}
{{- end }}
{{- toJson $names }}
{{- end }}
