"""What a claim may return, and how each kind of relation is judged."""
