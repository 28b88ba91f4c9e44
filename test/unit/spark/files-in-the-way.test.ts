// Spark deletes what has a dependency's name in the working directory. test/long/pods/working-directory.test.ts runs these.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { makeFiles } from "../../support/dry-run.ts";
import { submit } from "../../support/submit.ts";

const WORK = "/opt/spark/work-dir";
const OWN_IMAGE = { image: "company/spark:1" };
const NO_WATCHDOG = { env: [{ name: "FIRESTEEL_WATCHDOG", value: "off" }] };
const CLAIM = { persistentVolumeClaim: { claimName: "home" } };
const jar = (path) => ({ mainApplicationFile: `local://${path}` });
const archive = (alias) => ({ deps: { archives: [`https://files.test/env.zip#${alias}`] } });
const workingDir = (path) => ({ template: { spec: { containers: [{ name: "main", workingDir: path }] } } });
const mounted = (mountPath, source: object = CLAIM, { role = "driver", readOnly = false, ...more } = {}) => ({
  volumes: [{ name: "home", ...source }],
  [role]: { volumeMounts: [{ name: "home", mountPath, readOnly }], ...more },
});

const twice = (subPath) => ({
  volumes: [{ name: "home", ...CLAIM }],
  driver: {
    volumeMounts: [
      { name: "home", mountPath: WORK, subPath },
      { name: "home", mountPath: "/jobs", readOnly: true },
    ],
  },
});

function outcome(spec) {
  try {
    return submit(spec).driver.workingDir?.startsWith("/opt/firesteel/aside") ? "guarded" : "plain";
  } catch (error: any) {
    return error.message;
  }
}

test.for([
  [jar(`${WORK}/main.jar`), "guarded"],
  [jar(`${WORK}/./my%20job.jar`), "guarded"],
  [{ deps: { pyFiles: [`local://${WORK}/rates.py`] }, ...mounted(WORK, { emptyDir: {} }) }, "guarded"],
  [{ deps: { archives: [`${WORK}/env/env.zip#env`] } }, "guarded"],
  [{ ...jar("/app/main.jar"), driver: workingDir("/app/") }, "guarded"],
  [{ ...jar(`${WORK}/main.jar`), ...mounted(WORK, CLAIM, { readOnly: true }) }, "guarded"],
  [{ ...jar(`${WORK}/main.jar`), ...mounted(WORK, { configMap: { name: "job" } }) }, "guarded"],
  [{ ...OWN_IMAGE, ...jar(`${WORK}/main.jar`) }, "guarded"],
  [{ ...OWN_IMAGE, ...jar("/app/main.jar"), ...mounted("/app") }, "guarded"],
  [{ ...OWN_IMAGE, ...archive("data"), ...mounted("/app/data") }, "guarded"],
  [{}, "plain"],
  [{ ...jar(`${WORK}/jars/main.jar`), ...mounted(WORK) }, "plain"],
  [{ ...jar(`${WORK}/main.jar`), mode: "client" }, "plain"],
  [{ ...jar(`${WORK}/main.jar`), master: "local" }, "plain"],
  [{ ...jar(`${WORK}/main.jar`), sparkVersion: "3.3.4", image: "apache/spark:3.3.4" }, "plain"],
  [{ ...jar(`${WORK}/main.jar`), sparkVersion: "3.3.4", ...OWN_IMAGE }, "plain"],
  [{ ...jar("/jobs/main.jar"), ...twice("scratch") }, "plain"],
  [{ ...jar(`${WORK}/main.py`), type: "Python", ...mounted(WORK) }, "plain"],
  [{ ...OWN_IMAGE, ...mounted("/data") }, "plain"],
  [{ ...OWN_IMAGE, ...jar("/app/main.jar"), ...mounted("/app", CLAIM, { readOnly: true }) }, "plain"],
  [{ ...archive("data"), ...mounted("/data") }, "plain"],
])("%j is %s", ([spec, expected]) => expect(outcome(spec)).toBe(expected));

const ON_EXECUTOR = "spark.kubernetes.executor.volumes.persistentVolumeClaim.home";

test.for([
  [{ ...jar(`${WORK}/main.jar`), ...mounted(WORK) }, /^spec\.mainApplicationFile: .*main\.jar.* would delete it/],
  [{ ...jar(`${WORK}/main.jar`), ...mounted(WORK), sparkVersion: "3.1.1" }, /would delete it/],
  [{ ...jar("/jobs/main.jar"), ...twice(undefined) }, /jobs\/main\.jar.* would delete it/],
  [{ ...jar("/jobs/etl/main.jar"), ...twice("etl") }, /would delete it/],
  [{ deps: { files: ["/app/a.csv"] }, ...mounted("/app", CLAIM, workingDir("/app")) }, /^spec\.deps\.files: .*a\.csv/],
  [{ ...archive("data"), ...mounted(`${WORK}/data`) }, /^spec\.deps\.archives: .*all of the volume at .*\/data,/],
  [{ ...archive("data"), ...mounted(`${WORK}/data/in`, CLAIM, { role: "executor" }) }, /all of the volume/],
  [
    {
      ...archive("data"),
      mode: "client",
      sparkConf: { [`${ON_EXECUTOR}.mount.path`]: `${WORK}/data`, [`${ON_EXECUTOR}.options.claimName`]: "home" },
    },
    /all of the volume/,
  ],
])("%j is refused", ([spec, expected]) => expect(outcome(spec)).toMatch(expected as RegExp));

test("the init container sees the files that a pattern stands for", () => {
  const root = makeFiles({ "app/a b.jar": "", "app/notes.txt": "" });
  const run = (spec) => {
    const { pod } = submit({ ...OWN_IMAGE, deps: { jars: [`${root}/app/*.jar`] }, ...spec });
    const { command, args = [] } = pod.spec.initContainers[0];
    // As a kubelet would, but for the place of the new directory.
    const [shell, ...words] = [...command, ...args].map((word) =>
      word.replaceAll("$$", "$").replace(/^\/opt\/firesteel\/aside/, root),
    );
    return spawnSync(shell, words, { cwd: `${root}/app`, encoding: "utf8" });
  };
  expect(run(mounted(`${root}/app`))).toMatchObject({ status: 3, stderr: `Spark would delete ${root}/app/a b.jar\n` });
  expect(run({ driver: workingDir(`${root}/app`) }).status).toBe(0);
  expect(readdirSync(`${root}/work-dir`)).toEqual(["notes.txt"]);
});

test("under an image of one's own, spark-env.sh moves the driver only if a file is in the way", () => {
  const name = "it's $(a) `b`.jar";
  const root = makeFiles({ [`app/${name}`]: "", "app/notes.txt": "", "other/notes.txt": "" });
  const hookOf = (spec) =>
    submit({ ...OWN_IMAGE, ...jar(`${root}/app/${name}`), ...spec, driver: NO_WATCHDOG }).prerequisites[0].data[
      "spark-env.sh"
    ];
  const worksIn = (directory) => {
    const options = { cwd: `${root}/${directory}`, env: { ...process.env, TMPDIR: root }, encoding: "utf8" } as const;
    const { stdout, stderr } = spawnSync("bash", ["-c", `${hookOf({})} pwd; ls`], options);
    return stdout + stderr;
  };
  expect(worksIn("other")).toBe(`${root}/other\nnotes.txt\n`);
  expect(worksIn("app")).toMatch(/^\S+\/work-dir\nnotes\.txt\n$/);
  for (const spec of [{ image: "apache/spark:4.3.0" }, { sparkConfigMap: "conf" }, { mode: "client" }])
    expect(hookOf(spec)).toBeUndefined();
});
