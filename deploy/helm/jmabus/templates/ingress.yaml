{{- with .Values.ingress }}
{{- if .enabled }}
{{- $fullname := include "jmabus.fullname" $ }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "jmabus.metadata" (list $ "api") | nindent 2 }}
  {{- with .annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with .className }}
  ingressClassName: {{ . | quote }}
  {{- end }}
  {{- if .tlsSecret }}
  tls:
    - hosts: [{{ .host | quote }}]
      secretName: {{ .tlsSecret | quote }}
  {{- end }}
  rules:
    - host: {{ .host | quote }}
      http:
        paths:
          {{- if .ingest }}
          - path: /v1/ingest
            pathType: Exact
            backend:
              service: {name: {{ $fullname }}-receiver, port: {name: http}}
          {{- end }}
          - path: /
            pathType: Prefix
            backend:
              service: {name: {{ $fullname }}-api, port: {name: http}}
{{- end }}
{{- end }}
