apiVersion: v2
name: jmabus
description: The Japan Meteorological Agency's XML telegrams as typed events and current state, on NATS
type: application
version: 0.1.0
appVersion: 0.1.0
keywords: [jma, nats, earthquake, tsunami, weather]
