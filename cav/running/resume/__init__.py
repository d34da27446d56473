"""Results files, and the rules for reusing what they hold."""
