import { defineConfig } from "@playwright/test";

import { CHROMIUM } from "./tests/browser/chromium.js";

export default defineConfig({
  testDir: "tests/browser",
  // Each page plans on every core.
  workers: 1,
  timeout: 120_000,
  forbidOnly: true,
  reporter: "list",
  use: { launchOptions: CHROMIUM, viewport: { width: 1440, height: 900 }, actionTimeout: 60_000 },
});
