/** How the tests and the benchmarks start Chromium. The scripts find it, and set CHROMIUM. */
export const CHROMIUM = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
};
