// Replace the modules in a zip file with their bytecode. It runs in Node, since only Pyodide's own Python can write it.

import { readFileSync, writeFileSync } from "node:fs";
import { argv } from "node:process";
import { loadPyodide } from "pyodide";

// Without the columns of each instruction, bytecode is smaller.
const pyodide = await loadPyodide({ env: { PYTHONNODEBUGRANGES: "1" } });
pyodide.FS.writeFile("/modules.zip", readFileSync(argv[2]));
pyodide.runPython(`
import py_compile, zipfile
from pathlib import Path

with zipfile.ZipFile("/modules.zip") as modules, zipfile.ZipFile("/compiled.zip", "w") as compiled:
    for name in modules.namelist():
        Path("/module.py").write_bytes(modules.read(name))
        # Level 2 leaves out docstrings. Pyodide reads its own.
        level = 0 if name.startswith(("pyodide/", "_pyodide/")) else 2
        mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
        py_compile.compile("/module.py", "/module.pyc", name, True, level, mode)
        compiled.write("/module.pyc", name + "c")
`);
writeFileSync(argv[2], pyodide.FS.readFile("/compiled.zip"));
