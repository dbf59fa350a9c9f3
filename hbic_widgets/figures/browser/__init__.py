"""The browser pen: marks as SVG that can be touched and read aloud. It needs no Jupyter, network or build step."""
