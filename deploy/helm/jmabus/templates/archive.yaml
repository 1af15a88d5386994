{{- with .Values.archiver.storage }}
{{- $name := printf "%s-archive" (include "jmabus.fullname" $) }}
{{- if .existingClaim }}
{{- else if lookup "v1" "PersistentVolumeClaim" $.Release.Namespace $name }}
{{- include "jmabus.checkClaims" (list $ (list $name) .size) }}
{{- else }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  {{- include "jmabus.metadata" (list $ "archive") | nindent 2 }}
  annotations:
    # The archive is the backup: it outlives the release.
    helm.sh/resource-policy: keep
    {{- if include "jmabus.hasCluster" $ }}
    # As a hook it is made once and is in no revision, so no rollback tries to shrink it.
    # The policy replaces the default, which would delete a claim of this name first.
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: hook-failed
    {{- end }}
spec:
  accessModes: [ReadWriteOnce]
  {{- with .className }}
  storageClassName: {{ . | quote }}
  {{- end }}
  resources:
    requests: {storage: {{ .size }}}
{{- end }}
{{- end }}
