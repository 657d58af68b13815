"""Forms for people, the department and its policy."""
