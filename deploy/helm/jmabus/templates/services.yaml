apiVersion: v1
kind: Service
metadata:
  {{- include "jmabus.metadata" (list . "api") | nindent 2 }}
  {{- with .Values.api.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.api.service.type }}
  selector:
    {{- include "jmabus.selector" (list . "api") | nindent 4 }}
  ports:
    - {name: http, port: {{ .Values.api.service.port }}, targetPort: http}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "jmabus.metadata" (list . "receiver") | nindent 2 }}
spec:
  selector:
    {{- include "jmabus.selector" (list . "receiver") | nindent 4 }}
  ports:
    - {name: http, port: 80, targetPort: http}
---
# Every pod with a port named http, which leaves NATS out. A pod that is not ready is scraped too.
apiVersion: v1
kind: Service
metadata:
  {{- include "jmabus.metadata" (list . "metrics") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "jmabus.releaseLabels" . | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
