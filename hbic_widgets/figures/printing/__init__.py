"""The matplotlib renderer: marks as PNG, SVG and PDF, through matplotlib's public interface alone."""
