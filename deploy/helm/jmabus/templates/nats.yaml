{{- if .Values.nats.enabled }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "jmabus.metadata" (list . "nats") | nindent 2 }}
data:
  nats.conf: |
    {{- tpl (.Files.Get "files/nats.conf") . | nindent 4 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "jmabus.metadata" (list . "nats") | nindent 2 }}
spec:
  selector:
    {{- include "jmabus.selector" (list . "nats") | nindent 4 }}
  ports:
    - {name: nats, port: 4222, targetPort: nats, appProtocol: tcp}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "jmabus.metadata" (list . "nats-peers") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "jmabus.selector" (list . "nats") | nindent 4 }}
  ports:
    - {name: cluster, port: 6222, targetPort: cluster, appProtocol: tcp}
---
{{ include "jmabus.merged" (list (include "jmabus.withSecretsChecksum" (list . (include "jmabus.nats" .))) .Values.nats.merge) }}
{{- end }}
