"""Questions that take several analyses of one case."""
