"""Moving messages from stage to stage: lanes, the consumer loop and dead letters."""
