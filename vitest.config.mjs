import { defineConfig } from "vitest/config";
import { TEXT_FILE, toModule } from "./dev/text-modules.mjs";

const textModules = { name: "text-modules", transform: (text, id) => (TEXT_FILE.test(id) ? toModule(text) : null) };

// Each file on the cluster has an operator of its own, which watches all namespaces, so the files take turns.
const onCluster = {
  fileParallelism: false,
  testTimeout: 300_000,
  hookTimeout: 180_000,
  maxConcurrency: 12,
  globalSetup: "test/support/global-setup.ts",
};
const onNode = { ...onCluster, hookTimeout: 300_000, setupFiles: "test/support/as-found.ts" };
const long = { testTimeout: 1_800_000, maxConcurrency: 5 };

const directories = {
  unit: { testTimeout: 60_000, isolate: false },
  cluster: onCluster,
  pods: onNode,
  "long/cluster": { ...onCluster, ...long },
  "long/pods": { ...onNode, ...long },
};

export default defineConfig({
  test: {
    projects: Object.entries(directories).map(([name, settings]) => ({
      plugins: [textModules],
      test: { name, include: [`test/${name}/**/*.test.ts`], ...settings },
    })),
  },
});
