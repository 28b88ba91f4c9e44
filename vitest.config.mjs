import { defineConfig } from "vitest/config";

// Each file on the cluster has an operator of its own, which watches all namespaces, so the files take turns.
const onCluster = {
  fileParallelism: false,
  testTimeout: 300_000,
  hookTimeout: 180_000,
  globalSetup: "test/support/global-setup.ts",
};

export default defineConfig({
  test: {
    projects: [
      { test: { name: "unit", include: ["test/unit/**/*.test.ts"], testTimeout: 60_000, isolate: false } },
      ...["cluster", "node"].map((name) => ({
        test: { name, include: [`test/${name}/**/*.test.ts`], maxConcurrency: 12, ...onCluster },
      })),
      ...["long", "node-long"].map((name) => ({
        test: { name, include: [`test/${name}/**/*.test.ts`], ...onCluster, testTimeout: 1_800_000 },
      })),
    ],
  },
});
