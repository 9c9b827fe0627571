"""The HTML pages of a reproduction and of a sweep. Their templates are in workflow/report."""
