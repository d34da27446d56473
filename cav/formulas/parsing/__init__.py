"""From boxes to a syntax tree. What is bound decides the reading, and what has two readings is an error."""
