"""Site drawings, floor plans and attachments."""
