{{/* A Kubernetes quantity as a number of bytes. */}}
{{- define "jmabus.bytes" -}}
{{- $units := dict "k" 1e3 "M" 1e6 "G" 1e9 "T" 1e12 "Ki" 1024 "Mi" 1048576 "Gi" 1073741824 "Ti" 1099511627776 }}
{{- $number := regexFind "^[0-9.]+" . }}
{{- mulf $number (get $units (trimPrefix $number .) | default 1) | int64 }}
{{- end }}

{{/* Takes (list $ claims size). Fails if a claim exists and is smaller. The chart never changes a
claim's size: a rollback could not shrink it again, and would fail halfway. */}}
{{- define "jmabus.checkClaims" -}}
{{- $namespace := (first .).Release.Namespace }}
{{- $size := last . }}
{{- $steps := list }}
{{- range $name := index . 1 }}
{{- with lookup "v1" "PersistentVolumeClaim" $namespace $name }}
{{- if lt (include "jmabus.bytes" .spec.resources.requests.storage | int64) (include "jmabus.bytes" $size | int64) }}
{{- $steps = append $steps (printf `  kubectl -n %s patch pvc %s -p '{"spec": {"resources": {"requests": {"storage": "%s"}}}}'` $namespace $name $size) }}
{{- end }}
{{- end }}
{{- end }}
{{- with $steps }}
{{- fail (printf "a volume is smaller than %s, and nothing was changed. Enlarge it, then try again:\n%s" $size (join "\n" .)) }}
{{- end }}
{{- end }}

{{/* The size in NATS's claim template, which cannot change once the StatefulSet exists. */}}
{{- define "jmabus.natsClaimSize" -}}
{{- $nats := .Values.nats }}
{{- $name := printf "%s-nats" (include "jmabus.fullname" .) }}
{{- $size := $nats.storage.size }}
{{- with lookup "apps/v1" "StatefulSet" .Release.Namespace $name }}
{{- $claim := (first .spec.volumeClaimTemplates).spec }}
{{- /* `merge` may have replaced the template, and then these values say nothing of it. */}}
{{- if and (not (dig "spec" "volumeClaimTemplates" nil $nats.merge)) (ne ($claim.storageClassName | default "") $nats.storage.className) }}
{{- fail "nats.storage.className cannot change in place: restore the archive into a new release" }}
{{- end }}
{{- if and .spec.replicas (ne (eq (int .spec.replicas) 1) (eq (int $nats.replicas) 1)) }}
{{- fail "nats.replicas cannot change between 1 and more in place: restore the archive into a new release" }}
{{- end }}
{{- $size = $claim.resources.requests.storage }}
{{- end }}
{{- $claims := list }}
{{- range until (int $nats.replicas) }}{{ $claims = append $claims (printf "data-%s-%d" $name .) }}{{ end }}
{{- include "jmabus.checkClaims" (list . $claims $nats.storage.size) }}
{{- $size }}
{{- end }}
