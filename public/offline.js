// The service worker: holds whole releases, so that the page works offline and always runs files that match.

// The build fills these in. A changed release makes this file differ, which is how a browser learns of it.
const RELEASE = "unbuilt";
const HASHES = /** @type {Record<string, string>} */ ({});

// Hosts edit the page or add to it, so the page has no hash. It ends with the name of its release instead.
const PAGES = ["./", "./index.html"];
const FILES = [...PAGES, ...Object.keys(HASHES)];

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Other sites on this host have caches too.
const PREFIX = `nextline ${worker.registration.scope} `;

const OWN_CACHE = PREFIX + RELEASE;
// A tab that is open on an older release starts workers and opens examples later, and must get that release's files.
// This cache has the name of the cache of each such tab or worker, under its id, and that of the last active release.
const REGISTER = `${PREFIX}tabs`;
const LAST_ACTIVE = "last-active";

/** @param {string} key */
async function registered(key) {
  return (await caches.match(`./${key}`, { cacheName: REGISTER }))?.text();
}

/** @param {string} key @param {string} cacheName */
async function register(key, cacheName) {
  await (await caches.open(REGISTER)).put(`./${key}`, new Response(cacheName));
}

async function otherReleases() {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX) && ![OWN_CACHE, REGISTER].includes(name));
}

async function openClients() {
  const clients = await worker.clients.matchAll({ includeUncontrolled: true, type: "all" });
  return clients.filter((client) => client.url.startsWith(worker.registration.scope));
}

/** Fails unless the host gives this release's copy of the file, whole. @param {string} file */
async function fetchChecked(file, query = "") {
  const response = await fetch(file + query, { cache: query ? "no-store" : "no-cache", integrity: HASHES[file] });
  const isOtherPage = PAGES.includes(file) && !(await response.clone().text()).includes(RELEASE);
  if (!response.ok || isOtherPage) throw new Error("The host gave another file.");
  return response;
}

/** A CDN or the browser may hold a stale copy, so the second try is at an address that neither has seen. @param {string} file */
function download(file) {
  return fetchChecked(file)
    .catch(() => fetchChecked(file, `?fresh=${crypto.randomUUID()}`))
    .catch((error) => {
      console.error(`${file} is missing, or is not of release ${RELEASE}.`);
      throw error;
    });
}

/** If this fails, the browser drops this worker, keeps any that it has, and tries again at the next visit. */
async function install() {
  const responses = await Promise.all(FILES.map(download));
  // A host may go back to a release whose cache an open tab still uses.
  const isNew = !(await caches.has(OWN_CACHE));
  try {
    const cache = await caches.open(OWN_CACHE);
    await Promise.all(FILES.map((file, at) => cache.put(file, responses[at])));
  } catch (error) {
    if (isNew) await caches.delete(OWN_CACHE);
    throw error;
  }
  await worker.skipWaiting();
}

async function activate() {
  // Release 1 kept no register, and only its own cache.
  const previous = (await registered(LAST_ACTIVE)) ?? (await otherReleases())[0];
  for (const { id } of await openClients()) {
    if (previous && !(await registered(id))) await register(id, previous);
  }
  await register(LAST_ACTIVE, OWN_CACHE);
  await worker.clients.claim();
}

/** Deletes the releases that no open tab uses. */
async function prune() {
  const ids = [LAST_ACTIVE, ...(await openClients()).map((client) => client.id)];
  const [inUse, others] = [await Promise.all(ids.map(registered)), await otherReleases()];
  // The cache of a release that is being installed has no tab yet.
  if (worker.registration.installing || worker.registration.waiting) return;
  await Promise.all(others.filter((name) => !inUse.includes(name)).map((name) => caches.delete(name)));
  const entries = await caches.open(REGISTER);
  const isGone = (/** @type {Request} */ entry) => !ids.some((id) => entry.url.endsWith(`/${id}`));
  await Promise.all((await entries.keys()).filter(isGone).map((entry) => entries.delete(entry)));
}

/** @param {FetchEvent} event */
async function answer({ request, clientId, resultingClientId }) {
  const older = request.mode === "navigate" ? undefined : await registered(clientId);
  // A worker belongs to the release of the tab that starts it.
  if (older && resultingClientId) await register(resultingClientId, older);
  const cached = await caches.match(request, { cacheName: older ?? OWN_CACHE, ignoreSearch: true, ignoreVary: true });
  // A browser will not open a page from a stored redirect, which some hosts make of index.html.
  return cached?.redirected ? new Response(cached.body, cached) : (cached ?? fetch(request));
}

/** Map tiles are the browser's to cache, even if this site serves them. @param {Request} request */
function isOfSite({ url, destination }) {
  const isListed = () => FILES.some((file) => new URL(file, worker.registration.scope).href === url);
  return url.startsWith(worker.registration.scope) && (destination !== "image" || isListed());
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
// Each page says when it has started, by which time the page that it replaced is gone.
worker.addEventListener("message", (event) => event.waitUntil(prune()));
worker.addEventListener("fetch", (event) => {
  if (isOfSite(event.request)) event.respondWith(answer(event));
});
