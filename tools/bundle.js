// Bundle the package's JavaScript: npm run build. The bundles are committed, so that users need no Node.
import { build } from "esbuild";

/** @type {[string, "esm" | "iife"][]} Each entry point, and the kind of script that its host can load. */
const ENTRIES = [
  ["hbic_widgets/widgets/browser/output", "esm"], // anywidget takes one module as text, and cannot follow an import.
  ["hbic_widgets/widgets/browser/lecture", "esm"],
  ["hbic_widgets/site/browser/site", "iife"], // A page that is opened from a file may not load a module.
  ["hbic_widgets/site/browser/worker", "esm"],
];

for (const [entry, format] of ENTRIES) {
  await build({
    entryPoints: [`${entry}.js`],
    outfile: `${entry}.bundle.js`,
    format,
    bundle: true,
    minify: true,
    target: "es2022",
    charset: "utf8",
    banner: { js: "// Made by `npm run build` from the modules in this package. Do not edit it." },
  });
}
