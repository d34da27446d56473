"""From a target on the command line to a claim in a worker."""
