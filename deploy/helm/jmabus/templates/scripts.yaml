apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "jmabus.metadata" (list . "scripts") | nindent 2 }}
data:
  {{- (.Files.Glob "files/scripts/*.py").AsConfig | nindent 2 }}
