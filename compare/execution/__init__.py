"""Working through many cases."""
