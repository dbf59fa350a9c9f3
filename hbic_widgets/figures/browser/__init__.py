"""The SVG renderer: marks that can be touched and read aloud. It needs no Jupyter and no network."""
