"""Reading the bus: the subscriber's client, and the parts that the services share with it."""
