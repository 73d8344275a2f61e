// Serves one barn address from the phone. The site puts RELEASE, store.js and sync.js before this.
const ADDRESS = new URL(registration.scope).pathname;
const CACHE = `${ADDRESS} ${RELEASE.digest}`;
const KEPT = [ADDRESS, ...RELEASE.files];

async function install() {
  // A redirect would be to the sign-in page, which must not be kept in the barn view's place.
  const requests = KEPT.map((path) => new Request(path, { cache: "reload", redirect: "error" }));
  await (await caches.open(CACHE)).addAll(requests);
  await skipWaiting();
}

async function activate() {
  for (const name of await caches.keys()) {
    if (name.startsWith(`${ADDRESS} `) && name !== CACHE) await caches.delete(name);
  }
  await clients.claim();
}

// The phone's own comes first, since a weak signal is slower than none.
async function kept(request, path) {
  return (await caches.match(path, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

// Failing asks the browser to try again later.
async function sendUnattended() {
  const { problem } = await Sync.run(ADDRESS, false);
  if (problem) throw new Error(problem);
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("sync", (event) => event.waitUntil(sendUnattended()));
addEventListener("fetch", (event) => {
  const path = new URL(event.request.url).pathname;
  if (event.request.method === "GET" && KEPT.includes(path)) event.respondWith(kept(event.request, path));
});
