import { defineConfig } from "@playwright/test";

import { chromium } from "./tests/support/environment";

export default defineConfig({
  testDir: "tests",
  forbidOnly: true,
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: "line",
  globalSetup: "./tests/support/server.ts",
  use: {
    actionTimeout: 20_000,
    viewport: { width: 1360, height: 820 },
    launchOptions: { executablePath: chromium(), args: ["--disable-quic"] },
  },
  projects: [
    { name: "tests", testMatch: "*.test.ts" },
    { name: "measure", testMatch: "measure.ts" },
    { name: "screenshots", testMatch: "screenshots.ts" },
  ],
});
