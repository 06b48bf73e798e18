// Checks that the browser has what Nextline needs, starts the page, and keeps a copy for offline use.
(function () {
  "use strict";

  // The least module that returns a vector: it is valid only where WebAssembly has SIMD.
  const SIMD_PROBE = [
    0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
  ];

  /** @param {string} id */
  function element(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
  }

  /** @param {string} message */
  function refuse(message) {
    element("boot-message").textContent = message;
    element("boot").hidden = false;
  }

  function lacking() {
    if (typeof WebAssembly !== "object") return "WebAssembly";
    if (!WebAssembly.validate(new Uint8Array(SIMD_PROBE))) return "WebAssembly SIMD";
    return typeof Worker === "function" ? "" : "web workers";
  }

  function keepOffline() {
    // There is none without https, and the page works all the same.
    const workers = navigator.serviceWorker;
    if (!workers) return;
    workers.controller?.postMessage("started");
    let hadRelease = Boolean(workers.controller);
    workers.addEventListener("controllerchange", () => {
      element("release").hidden = !hadRelease;
      hadRelease = true;
    });
    element("release").addEventListener("click", () => location.reload());
    workers.register("./offline.js").catch((error) => console.warn("Nextline will not work offline:", error));
  }

  if (location.protocol === "file:") {
    refuse("Nextline cannot run from a file. Serve this folder from any web server, and open its address.");
  } else if (lacking()) {
    refuse(`This browser lacks ${lacking()}, which Nextline needs. Use a recent Chrome, Edge, Firefox or Safari.`);
  } else {
    const program = "./app.js";
    import(program)
      .then((app) => app.default())
      .then(() => (element("boot").hidden = true))
      .catch((error) => refuse(`Nextline could not start (${error}). Check the connection, and reload.`))
      // The browser's own cache may hold a half-uploaded release, which only the service worker gets past.
      .then(keepOffline);
  }
})();
