"""Results against published, measured and stored ones."""
