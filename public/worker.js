// Starts the program that this worker is named after: planner or reader.
/* global wasm_bindgen */
importScripts(`./${self.name}.js`);
// @ts-expect-error: the script above defines it.
wasm_bindgen({ module_or_path: `./${self.name}_bg.wasm` }).catch(reportError);
