"""Upper and lower bounds on the distance between rounded maps."""
