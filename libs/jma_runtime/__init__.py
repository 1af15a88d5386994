"""What every service needs: streams, the consumer loop, telemetry and health."""
