{{/* Takes (list $ component values). */}}
{{- define "jmabus.workload" -}}
{{- $root := first . }}
{{- $component := index . 1 }}
{{- $own := last . }}
{{- $role := $own.role }}
{{- $fullname := include "jmabus.fullname" $root }}
{{- $sources := $root.Values.sources }}
{{- $folder := and (eq $role "receiver") $sources.folder.existingClaim }}
{{- $env := dict "JMABUS_HTTP_HOST" "0.0.0.0" "JMABUS_HTTP_PORT" "8080" "JMABUS_NATS_WAIT" "120" "JMABUS_LOG_LEVEL" $root.Values.logLevel }}
{{- if eq $role "receiver" }}
{{- $env = merge $env (include "jmabus.sourceSettings" $sources | fromYaml) }}
{{- if and $sources.push.enabled (ne (get $root.Values.common.env "JMABUS_CLOCK") "telegram") }}
{{- $_ := set $env "JMABUS_PUSH_IS_LIVE" "true" }}
{{- end }}
{{- else if eq $role "archiver" }}
{{- $_ := set $env "JMABUS_ARCHIVE" "/archive" }}
{{- if $own.compress }}{{ $_ := set $env "JMABUS_COMPRESS" "true" }}{{ end }}
{{- with $own.keepDays }}{{ $_ := set $env "JMABUS_KEEP_DAYS" . }}{{ end }}
{{- else if and (eq $role "api") $own.capSender }}
{{- $_ := set $env "JMABUS_CAP_SENDER" $own.capSender }}
{{- else if eq $role "notifier" }}
{{- $_ := set $env "JMABUS_WEBHOOKS" "/etc/jmabus/webhooks/webhooks.toml" }}
{{- end }}
{{- /* A receiver knows the dmdata sockets that it left behind by its host name, so that must last.
The archiver has one volume, and so one pod at a time. */}}
{{- $stateful := has $role (list "receiver" "archiver") }}
apiVersion: apps/v1
kind: {{ ternary "StatefulSet" "Deployment" $stateful }}
metadata:
  {{- include "jmabus.metadata" (list $root $component) | nindent 2 }}
spec:
  {{- if not (dig "autoscaling" "enabled" false $own) }}
  replicas: {{ dig "replicas" 1 $own }}
  {{- else if include "jmabus.hasCluster" $root }}
  {{- /* Left out, the field would fall back to 1. */}}
  {{- $live := lookup "apps/v1" "Deployment" $root.Release.Namespace (printf "%s-%s" $fullname $component) }}
  replicas: {{ dig "spec" "replicas" 0 ($live | default dict) | max $own.autoscaling.minReplicas }}
  {{- end }}
  {{- if $stateful }}
  serviceName: {{ $fullname }}-metrics
  podManagementPolicy: Parallel
  {{- else }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  {{- end }}
  selector:
    matchLabels:
      {{- include "jmabus.selector" (list $root $component) | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "jmabus.labels" (list $root $component) | fromYaml) $own.podLabels | toYaml | nindent 8 }}
      annotations:
        kubectl.kubernetes.io/default-container: {{ $role }}
        {{- if eq $role "gate" }}
        checksum/config: {{ $root.Files.Get "files/scripts/gate.py" | sha256sum }}
        {{- end }}
        {{- with $own.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "jmabus.podBase" $root | nindent 6 }}
      {{- include "jmabus.placement" . | nindent 6 }}
      terminationGracePeriodSeconds: 35
      containers:
        - name: {{ $role }}
          {{- include "jmabus.image" $root | nindent 10 }}
          {{- if eq $role "gate" }}
          command: [python, /etc/jmabus/scripts/gate.py]
          {{- else }}
          command: [jmabus, {{ $role }}]
          {{- end }}
          {{- with $own.domains }}
          args: [--domain, {{ join "," . | quote }}]
          {{- end }}
          env:
            {{- include "jmabus.env" (list $root $role (mergeOverwrite $env $own.env)) | nindent 12 }}
            {{- if and (eq $role "receiver") $sources.push.enabled }}
            {{- include "jmabus.secretEnv" (list "JMABUS_PUSH_TOKEN" (include "jmabus.pushSecret" $root) "JMABUS_PUSH_TOKEN") | nindent 12 }}
            {{- end }}
            {{- if and (eq $role "receiver") $sources.dmdata.enabled }}
            {{- include "jmabus.secretEnv" (list "JMABUS_DMDATA_KEY" $sources.dmdata.existingSecret "JMABUS_DMDATA_KEY") | nindent 12 }}
            {{- end }}
          {{- with $own.envFrom }}
          envFrom:
            {{- toYaml . | nindent 12 }}
          {{- end }}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          {{- /* With NATS away, an API that has loaded still has the last known warnings. */}}
          readinessProbe:
            httpGet: {path: {{ eq $role "api" | ternary "/servez" "/readyz" }}, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          {{- if has $role (list "receiver" "api") }}
          lifecycle:
            {{- /* Requests keep coming until every proxy has heard that the pod is going. */}}
            preStop:
              exec: {command: [sleep, "5"]}
          {{- end }}
          resources:
            {{- toYaml $own.resources | nindent 12 }}
          {{- include "jmabus.containerSecurity" . | nindent 10 }}
          volumeMounts:
            {{- include "jmabus.mounts" $root | nindent 12 }}
            {{- if eq $role "archiver" }}
            - {name: archive, mountPath: /archive}
            {{- else if eq $role "gate" }}
            - {name: scripts, mountPath: /etc/jmabus/scripts, readOnly: true}
            {{- else if eq $role "notifier" }}
            - {name: webhooks, mountPath: /etc/jmabus/webhooks, readOnly: true}
            {{- else if $folder }}
            - {name: inbox, mountPath: /inbox}
            {{- end }}
        {{- if and (eq $role "archiver") $root.Values.admin.enabled }}
        - name: admin
          {{- include "jmabus.image" $root | nindent 10 }}
          command: [sh, -c, 'trap "exit 0" TERM; sleep infinity & wait']
          env:
            {{- include "jmabus.env" (list $root "admin" (merge (dict "JMABUS_ARCHIVE" "/archive") $root.Values.common.env)) | nindent 12 }}
          resources:
            {{- toYaml $root.Values.admin.resources | nindent 12 }}
          {{- include "jmabus.containerSecurity" . | nindent 10 }}
          volumeMounts:
            {{- include "jmabus.mounts" $root | nindent 12 }}
            - {name: archive, mountPath: /archive}
        {{- end }}
      volumes:
        {{- include "jmabus.volumes" $root | nindent 8 }}
        {{- if eq $role "archiver" }}
        - name: archive
          persistentVolumeClaim:
            claimName: {{ $own.storage.existingClaim | default (printf "%s-archive" $fullname) | quote }}
        {{- else if eq $role "gate" }}
        - name: scripts
          configMap: {name: {{ $fullname }}-scripts}
        {{- else if eq $role "notifier" }}
        - name: webhooks
          secret: {secretName: {{ $own.existingSecret | quote }}}
        {{- else if $folder }}
        - name: inbox
          persistentVolumeClaim: {claimName: {{ $folder | quote }}}
        {{- end }}
{{- end }}

{{- define "jmabus.sourceSettings" -}}
JMABUS_LIVE: {{ .feeds.enabled | quote }}
{{- if .dmdata.enabled }}
{{- with .dmdata.classifications }}
JMABUS_DMDATA_CLASSIFICATION: {{ join "," . | quote }}
{{- end }}
{{- with .dmdata.regions }}
JMABUS_DMDATA_REGION: {{ join "," . | quote }}
{{- end }}
{{- end }}
{{- if .folder.existingClaim }}
JMABUS_WATCH: /inbox
{{- end }}
{{- end }}

{{/* Takes (list body overlay). */}}
{{- define "jmabus.merged" -}}
{{- mergeOverwrite (first . | fromYaml) (last .) | toYaml }}
{{- end }}
