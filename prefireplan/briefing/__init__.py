"""Home pages: the shift briefing, prevention's queues, reports and search."""
