{{- $fullname := include "jmabus.fullname" . }}
apiVersion: v1
kind: Pod
metadata:
  {{- include "jmabus.metadata" (list . "test") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  restartPolicy: Never
  {{- include "jmabus.podBase" . | nindent 2 }}
  {{- include "jmabus.placement" (list . "test" .Values.common) | nindent 2 }}
  containers:
    - name: round-trip
      {{- include "jmabus.image" . | nindent 6 }}
      command: [python, /etc/jmabus/scripts/round_trip.py]
      args:
        - http://{{ $fullname }}-api.{{ .Release.Namespace }}.svc:{{ .Values.api.service.port }}
        - http://{{ $fullname }}-receiver.{{ .Release.Namespace }}.svc:80
      env:
        {{- include "jmabus.env" (list . "receiver" (merge (dict "JMABUS_NATS_WAIT" "30") .Values.common.env)) | nindent 8 }}
      resources:
        requests: {cpu: 50m, memory: 128Mi}
        limits: {memory: 256Mi}
      {{- include "jmabus.containerSecurity" . | nindent 6 }}
      volumeMounts:
        {{- include "jmabus.mounts" . | nindent 8 }}
        - {name: scripts, mountPath: /etc/jmabus/scripts, readOnly: true}
  volumes:
    {{- include "jmabus.volumes" . | nindent 4 }}
    - name: scripts
      configMap: {name: {{ $fullname }}-scripts}
