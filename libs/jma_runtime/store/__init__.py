"""What NATS keeps: the streams, the buckets, and what is known of the store as a whole."""
