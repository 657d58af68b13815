"""Backups: one ZIP file that holds every table as JSON lines, and every stored file."""
