// What scripts/freeze-release.js recorded of a release, made ready for the page's tests.
import fs from "node:fs";

import { expect } from "./site.js";

/** Sentences for people, which may be reworded or added to. */
const PROSE = ["notes", "warnings", "message", "limitations"];

export const fixture = (release, name) => JSON.parse(fs.readFileSync(`tests/fixtures/${release}/${name}`, "utf8"));

/**
 * For `toMatchObject`: numbers may differ in their last digits, and prose is left out. Where a value is not promised,
 * scripts/freeze/promised.js has recorded its type.
 */
export function kept(value) {
  if (value === "<number>") return expect.any(Number);
  if (value === "<number|null>") return { asymmetricMatch: (now) => now === null || typeof now === "number" };
  if (value === "<string>") return expect.any(String);
  if (value === "<array>") return expect.any(Array);
  if (typeof value === "number") return expect.closeTo(value, 9 - Math.log10(Math.max(1, Math.abs(value))));
  if (Array.isArray(value)) return value.map(kept);
  if (value === null || typeof value !== "object") return value;
  const fields = Object.entries(value).filter(([key]) => !PROSE.includes(key));
  return Object.fromEntries(fields.map(([key, field]) => [key, kept(field)]));
}

/** Makes the database that the release left, before the page has ever opened it. */
export async function restoreStorage(page, site, release) {
  // This address is of the site, and does not start the page.
  await page.goto(`${site}no-such-page`);
  await page.evaluate(async (entries) => {
    const request = indexedDB.open("nextline", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("saved");
    await new Promise((resolve) => (request.onsuccess = resolve));
    const transaction = request.result.transaction("saved", "readwrite");
    const source = ([name, text, address]) => [name, new Blob([text]), address];
    for (const [key, value] of Object.entries(entries)) {
      const entry = key === "work" ? value : Array.isArray(value) ? value.map(source) : new Blob([value]);
      transaction.objectStore("saved").put(entry, new URL(key, location.href).pathname);
    }
    await new Promise((resolve) => (transaction.oncomplete = resolve));
    request.result.close();
  }, fixture(release, "browser.json").store);
}
