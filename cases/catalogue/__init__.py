"""The bundled cases, and the templates of `piercheck new`."""
