{{/* The subjects for one consumer, or a wildcard of them, but for creating it. Takes (list stream name).
An acknowledgement has two forms; the longer begins with the JetStream domain, which is `_`. */}}
{{- define "jmabus.useConsumer" -}}
{{- $id := join "." . -}}
$JS.API.CONSUMER.INFO.{{ $id }} $JS.API.CONSUMER.DELETE.{{ $id }} $JS.API.CONSUMER.MSG.NEXT.{{ $id }} $JS.ACK.{{ $id }}.> $JS.ACK._.*.{{ $id }}.>
{{- end }}

{{/* What each of jmabus's own users may publish and subscribe to, by user. */}}
{{- define "jmabus.permissions" -}}
{{- $domains := include "jmabus.domains" . | splitList " " }}
{{- $streams := list "JMA_RAW" "JMA_EVENTS" "JMA_CHANGES" "JMA_DEAD" "JMA_JOURNEYS" "KV_jma_state" "KV_jma_seen" "KV_jma_meta" }}
{{- $decoders := list }}
{{- $projectors := list }}
{{- range $domains }}
{{- $decoders = append $decoders (printf "JMA_RAW.decoder-%s" .) }}
{{- $projectors = append $projectors (printf "JMA_EVENTS.projector-%s" .) }}
{{- end }}
{{- $teams := list }}
{{- range .Values.teams }}
{{- range $name := .consumers }}
{{- range include "jmabus.teamStreams" $ | splitList " " }}
{{- $teams = append $teams (printf "%s.%s" . $name) }}
{{- end }}
{{- end }}
{{- end }}
{{- $durables := concat $decoders $projectors (list "JMA_RAW.archiver") $teams }}

{{- /* lanes: its durable consumers. reads: the streams on which it makes throwaway ones.
gets: the streams from which it fetches single messages. sheds: those from which it deletes them.
watches: consumers that it asks about. */}}
{{- $needs := dict
  "receiver" (dict
    "reads" (list "JMA_RAW")
    "gets" (list "KV_jma_seen")
    "publish" (list "jma.raw.*" "jma.drill.raw.*" "jma.dead.receiver" "jma.heartbeat.*" "jmabus.journey.*" "$KV.jma_seen.>" "$KV.jma_meta.mode")
    "subscribe" (list "jmabus.control.roll-call"))
  "decoder" (dict
    "lanes" $decoders
    "gets" (list "JMA_RAW" "KV_jma_seen")
    "publish" (list "jma.event.>" "jma.drill.event.>" "jma.dead.decoder" "jmabus.journey.*" "$KV.jma_seen.tries.>"))
  "projector" (dict
    "lanes" $projectors
    "watches" (append $decoders "JMA_RAW.archiver")
    "reads" (list "JMA_RAW" "JMA_EVENTS" "JMA_CHANGES" "JMA_DEAD" "KV_jma_state")
    "gets" (list "JMA_EVENTS" "JMA_CHANGES" "JMA_DEAD" "KV_jma_state" "KV_jma_seen")
    "sheds" (list "JMA_RAW" "JMA_EVENTS" "JMA_CHANGES")
    "purges" (list "JMA_CHANGES" "KV_jma_state" "KV_jma_seen" "KV_jma_meta")
    "publish" (list "jma.change.>" "jmabus.standing.*" "jma.dead.projector" "jmabus.journey.*" "jmabus.control.roll-call" "$KV.jma_state.>" "$KV.jma_meta.>" "$KV.jma_seen.tries.>" "$JS.API.STREAM.UPDATE.*" "_INBOX_admin.>")
    "subscribe" (list "jma.heartbeat.*" "jmabus.control.standing" "jmabus.control.catch-up.*"))
  "archiver" (dict
    "lanes" (list "JMA_RAW.archiver")
    "gets" (list "KV_jma_seen")
    "publish" (list "jma.dead.archiver" "jmabus.journey.*" "$KV.jma_seen.tries.>"))
  "api" (dict
    "reads" (list "JMA_RAW" "JMA_EVENTS" "JMA_CHANGES" "JMA_DEAD" "JMA_JOURNEYS")
    "gets" (list "JMA_RAW" "JMA_EVENTS" "JMA_CHANGES" "JMA_DEAD" "KV_jma_seen")
    "publish" (list "$JS.API.CONSUMER.INFO.*.*" "jmabus.control.roll-call" "_INBOX_admin.>")
    "subscribe" (list "jma.heartbeat.*" "jmabus.control.catch-up.api"))
  "notifier" (dict
    "reads" (list "JMA_CHANGES" "KV_jma_webhooks")
    "gets" (list "KV_jma_webhooks")
    "purges" (list "KV_jma_webhooks")
    "publish" (list "$KV.jma_webhooks.>" "$JS.API.STREAM.CREATE.KV_jma_webhooks" "jmabus.journey.*" "jmabus.control.standing")
    "subscribe" (list "jmabus.standing.*"))
  "gate" (dict
    "creates" $teams
    "publish" (list "_R_.>")
    "subscribe" (list "jmabus.gate.>")) }}

{{- if not .Values.notifier.enabled }}{{ $needs = omit $needs "notifier" }}{{ end }}

{{- $all := dict }}
{{- range $user, $need := $needs }}
{{- $allow := concat $need.publish (list "$JS.API.STREAM.INFO.*" "$JS.API.STREAM.MSG.GET.KV_jma_meta" "$KV.jma_meta.gap.>") }}
{{- $deny := list }}
{{- /* With this clock, whichever service starts first marks the store as a replay. */}}
{{- if eq (get $.Values.common.env "JMABUS_CLOCK") "telegram" }}
{{- $allow = append $allow "$KV.jma_meta.mode" }}
{{- end }}
{{- range $streams }}{{ $allow = append $allow (printf "$JS.API.STREAM.CREATE.%s" .) }}{{ end }}
{{- range $need.gets }}{{ $allow = append $allow (printf "$JS.API.STREAM.MSG.GET.%s" .) }}{{ end }}
{{- range $need.purges }}{{ $allow = append $allow (printf "$JS.API.STREAM.PURGE.%s" .) }}{{ end }}
{{- range $need.sheds }}{{ $allow = append $allow (printf "$JS.API.STREAM.MSG.DELETE.%s" .) }}{{ end }}
{{- range $need.watches }}{{ $allow = append $allow (printf "$JS.API.CONSUMER.INFO.%s" .) }}{{ end }}
{{- range $need.creates }}{{ $allow = append $allow (printf "$JS.API.CONSUMER.CREATE.%s" .) }}{{ end }}
{{- range $id := $need.lanes }}
{{- range list "$JS.API.CONSUMER.CREATE.%s" "$JS.API.CONSUMER.INFO.%s" "$JS.API.CONSUMER.MSG.NEXT.%s" "$JS.ACK.%s.>" "$JS.ACK._.*.%s.>" }}
{{- $allow = append $allow (printf . $id) }}
{{- end }}
{{- end }}
{{- /* Throwaway consumers have random names, so the durable ones are taken out of the wildcard. */}}
{{- range $stream := append ($need.reads | default list) "KV_jma_meta" }}
{{- range $verb := list "CREATE" "DELETE" "MSG.NEXT" }}
{{- $allow = append $allow (printf "$JS.API.CONSUMER.%s.%s.*" $verb $stream) }}
{{- range $durables }}
{{- $isOwn := and (ne $verb "DELETE") (has . ($need.lanes | default list)) }}
{{- if and (hasPrefix (printf "%s." $stream) .) (not $isOwn) }}
{{- $deny = append $deny (printf "$JS.API.CONSUMER.%s.%s" $verb .) }}
{{- end }}
{{- end }}
{{- end }}
{{- end }}
{{- $_ := set $all $user (dict
  "publish" (dict "allow" (uniq $allow) "deny" $deny)
  "subscribe" (dict "allow" (append ($need.subscribe | default list) (printf "_INBOX_%s.>" $user)))) }}
{{- end }}
{{- toJson $all }}
{{- end }}
