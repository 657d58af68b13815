"""Records and calculations become a sheet, a revision, a page and a PDF."""
