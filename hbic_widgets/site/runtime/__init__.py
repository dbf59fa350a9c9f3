"""Gets Pyodide, the wheels and the editor from their makers, and packs them for the pages."""
