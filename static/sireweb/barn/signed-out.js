// On the sign-in page, where signing out ends: the herds that an account stored on this phone are cleared.
(async () => {
  const databases = await indexedDB.databases?.();
  if (databases && !databases.some(({ name }) => name === "sireweb-barn")) return;
  await Store.forget((entrance) => entrance.byAccount);
})().catch(() => {}); // a browser that blocks storage has nothing stored
