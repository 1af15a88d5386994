{{/* Every jmabus workload by component, each with its role and its settled values. */}}
{{- define "jmabus.workloads" -}}
{{- $all := dict }}
{{- range $role := concat (list "receiver" "api" "archiver") (empty .Values.teams | ternary list (list "gate")) (.Values.notifier.enabled | ternary (list "notifier") list) }}
{{- $_ := set $all $role (mergeOverwrite (deepCopy $.Values.common) (deepCopy (get $.Values $role)) (dict "role" $role)) }}
{{- end }}
{{- range $name, $lane := .Values.lanes }}
{{- range $role := list "decoder" "projector" }}
{{- $own := dict "role" $role "domains" $lane.domains }}
{{- $_ := set $all (printf "%s-%s" $role $name) (mergeOverwrite (deepCopy $.Values.common) (deepCopy (get $.Values $role)) (deepCopy (get $lane $role | default dict)) $own) }}
{{- end }}
{{- end }}
{{- toYaml $all }}
{{- end }}

{{/* What the restricted pod security profile asks of a pod, and no more access than it needs. */}}
{{- define "jmabus.podBase" -}}
automountServiceAccountToken: false
{{- /* Links would set JMABUS_NATS_PORT, among others. */}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: {type: RuntimeDefault}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ . | quote }}
  {{- end }}
{{- end }}
{{- end }}

{{- define "jmabus.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{/* Takes (list $ component values). */}}
{{- define "jmabus.placement" -}}
{{- range $key, $value := pick (last .) "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{- if $value }}
{{ dict $key $value | toYaml }}
{{- end }}
{{- end }}
topologySpreadConstraints:
  {{- range $topology := list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
  - topologyKey: {{ $topology }}
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels:
        {{- include "jmabus.selector" (initial $) | nindent 8 }}
  {{- end }}
{{- end }}

{{/* Takes (list name secret key). */}}
{{- define "jmabus.secretEnv" -}}
- name: {{ first . }}
  valueFrom:
    secretKeyRef: {name: {{ index . 1 | quote }}, key: {{ last . }}}
{{- end }}

{{/* Takes (list $ user variables): how to reach NATS, then the variables, which win. */}}
{{- define "jmabus.env" -}}
{{- $root := first . }}
{{- $user := index . 1 }}
{{- $values := $root.Values }}
{{- $env := dict
  "JMABUS_NATS_URL" (include "jmabus.natsUrl" $root)
  "JMABUS_STORE_GB" $values.store.gb
  "JMABUS_RETENTION_DAYS" $values.store.retentionDays
  "JMABUS_REPLICAS" ($values.store.replicas | default (ternary (min 3 $values.nats.replicas) 3 $values.nats.enabled)) }}
{{- if include "jmabus.caSecret" $root }}
{{- $_ := set $env "JMABUS_NATS_CA" "/etc/jmabus/ca/ca.crt" }}
{{- end }}
{{- if include "jmabus.credsSecret" $root }}
{{- $_ := set $env "JMABUS_NATS_CREDS" "/etc/jmabus/creds/user.creds" }}
{{- end }}
{{- with $values.tracing.endpoint }}
{{- $_ := set $env "OTEL_EXPORTER_OTLP_ENDPOINT" . }}
{{- end }}
{{- if $values.nats.enabled }}
{{- $_ := set $env "JMABUS_NATS_USER" $user }}
{{- $_ := set $env "JMABUS_NATS_INBOX_PREFIX" (printf "_INBOX_%s" $user) }}
{{ include "jmabus.secretEnv" (list "JMABUS_NATS_PASSWORD" (include "jmabus.usersSecret" $root) $user) }}
{{- else if $values.externalNats.existingSecret }}
{{- range list "JMABUS_NATS_USER" "JMABUS_NATS_PASSWORD" }}
{{ include "jmabus.secretEnv" (list . $values.externalNats.existingSecret .) }}
{{- end }}
{{- end }}
{{- range $name, $value := mergeOverwrite $env (last .) }}
- name: {{ $name }}
  {{- /* toJson, since a large number would be printed as 1e+06. */}}
  value: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
{{- end }}
{{- end }}

{{- define "jmabus.mounts" -}}
- {name: tmp, mountPath: /tmp}
{{- if include "jmabus.caSecret" . }}
- {name: ca, mountPath: /etc/jmabus/ca, readOnly: true}
{{- end }}
{{- if include "jmabus.credsSecret" . }}
- {name: creds, mountPath: /etc/jmabus/creds, readOnly: true}
{{- end }}
{{- end }}

{{- define "jmabus.volumes" -}}
- name: tmp
  emptyDir: {sizeLimit: 256Mi}
{{- with include "jmabus.caSecret" . }}
- name: ca
  secret:
    secretName: {{ . | quote }}
    items: [{key: ca.crt, path: ca.crt}]
{{- end }}
{{- with include "jmabus.credsSecret" . }}
- name: creds
  secret: {secretName: {{ . | quote }}}
{{- end }}
{{- end }}
