{{/* Takes (list name secret key). NATS parses a variable's value, and would take a password such
as 1k for a number: the second variable puts it in quotes. */}}
{{- define "jmabus.natsPassword" -}}
{{ include "jmabus.secretEnv" (prepend (rest .) (printf "SECRET_%s" (first .))) }}
- name: PASSWORD_{{ first . }}
  value: "'$(SECRET_{{ first . }})'"
{{- end }}

{{- define "jmabus.nats" -}}
{{- $nats := .Values.nats }}
{{- $fullname := include "jmabus.fullname" . }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "jmabus.metadata" (list . "nats") | nindent 2 }}
spec:
  replicas: {{ $nats.replicas }}
  serviceName: {{ $fullname }}-nats-peers
  {{- /* No server is healthy until most of them run. */}}
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      {{- include "jmabus.selector" (list . "nats") | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "jmabus.labels" (list . "nats") | fromYaml) $nats.podLabels | toYaml | nindent 8 }}
      annotations:
        checksum/config: {{ tpl (.Files.Get "files/nats.conf") . | sha256sum }}
        {{- with $nats.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "jmabus.podBase" . | nindent 6 }}
      {{- include "jmabus.placement" (list . "nats" $nats) | nindent 6 }}
      terminationGracePeriodSeconds: 60
      containers:
        - name: nats
          image: {{ printf "%s:%s" $nats.image.repository $nats.image.tag | quote }}
          imagePullPolicy: {{ $nats.image.pullPolicy }}
          command: [nats-server, --config, /etc/nats/nats.conf]
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            {{- range append (include "jmabus.users" . | splitList " ") "route" }}
            {{- include "jmabus.natsPassword" (list . (include "jmabus.usersSecret" $) .) | nindent 12 }}
            {{- end }}
            {{- range $team, $own := .Values.teams }}
            {{- $secret := $own.existingSecret | default (printf "%s-team-%s" $fullname $team) }}
            {{- include "jmabus.natsPassword" (list (printf "team_%s" (replace "-" "_" $team)) $secret "JMABUS_NATS_PASSWORD") | nindent 12 }}
            {{- end }}
            {{- range until (int $nats.replicas) }}
            - name: ROUTE_{{ . }}
              value: "'nats://route:$(SECRET_route)@{{ $fullname }}-nats-{{ . }}.{{ $fullname }}-nats-peers.{{ $.Release.Namespace }}.svc:6222'"
            {{- end }}
          ports:
            - {name: nats, containerPort: 4222}
            - {name: cluster, containerPort: 6222}
            - {name: monitor, containerPort: 8222}
          {{- /* The full check, so that a rolling update waits until this server has caught up. */}}
          startupProbe:
            httpGet: {path: /healthz, port: monitor}
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 180
          {{- /* A server with no peers knows no leader. Asked often, since after a long election
          every server has left the Service, and must be back at once. */}}
          readinessProbe:
            httpGet: {path: "/healthz?js-meta-only=true", port: monitor}
            periodSeconds: 1
            timeoutSeconds: 3
            failureThreshold: 5
          livenessProbe:
            httpGet: {path: "/healthz?js-enabled-only=true", port: monitor}
            periodSeconds: 30
            timeoutSeconds: 5
          lifecycle:
            preStop:
              exec: {command: [nats-server, --signal, ldm=/var/run/nats/nats.pid]}
          resources:
            {{- toYaml $nats.resources | nindent 12 }}
          {{- include "jmabus.containerSecurity" . | nindent 10 }}
          volumeMounts:
            - {name: config, mountPath: /etc/nats, readOnly: true}
            - {name: run, mountPath: /var/run/nats}
            - {name: data, mountPath: /data}
            {{- if $nats.tls.enabled }}
            - {name: tls, mountPath: /etc/nats-tls, readOnly: true}
            {{- end }}
      volumes:
        - name: config
          configMap: {name: {{ $fullname }}-nats}
        - name: run
          emptyDir: {sizeLimit: 1Mi}
        {{- if $nats.tls.enabled }}
        - name: tls
          secret: {secretName: {{ $nats.tls.existingSecret | quote }}}
        {{- end }}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $nats.storage.className }}
        storageClassName: {{ . | quote }}
        {{- end }}
        resources:
          requests: {storage: {{ include "jmabus.natsClaimSize" . }}}
{{- end }}
