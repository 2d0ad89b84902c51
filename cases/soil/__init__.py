"""The soil around a pile, as springs against its sideways movement."""
