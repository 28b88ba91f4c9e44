import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDefaultProperties } from "../../../src/cli/common/input.ts";
import { whyNotInstall } from "../../../src/setup/decide/settings.ts";
import { isSecretProperty } from "../../../src/text/secret-property.ts";
import { HARMLESS_PROPERTIES, SECRET_PROPERTIES } from "../../support/secret-properties.ts";

test.for(Object.entries(SECRET_PROPERTIES))("%s=%j is a secret", ([key, value]) =>
  expect(isSecretProperty(key, value)).toBe(true),
);

test.for(Object.entries(HARMLESS_PROPERTIES))("%s=%j is none", ([key, value]) =>
  expect(isSecretProperty(key, value)).toBe(false),
);

const installing = (conf) => whyNotInstall({ version: "1.0.0", ownNamespace: "team", conf }, {});

test("install refuses each secret by its key, and quotes none", () => {
  const why = installing(Object.entries(SECRET_PROPERTIES));
  expect(why).toContain(Object.keys(SECRET_PROPERTIES).join(", "));
  expect(why).not.toMatch(/hunter22|123456|earlier install/);
  expect(installing(Object.entries(HARMLESS_PROPERTIES))).toBeUndefined();
});

test.for([
  ["plain", Buffer.from("spark.a=1\nspark.my.password hunter22\n")],
  ["with a BOM and CRLF", Buffer.from("\uFEFFspark.my.password=hunter22\r\n")],
  ["in UTF-16", Buffer.from("\uFEFFspark.my.password=hunter22\r\n", "utf16le")],
] as const)("the operator refuses a file of default properties with a secret: %s", async ([, bytes]) => {
  const file = join(mkdtempSync(join(tmpdir(), "defaults-")), "spark-defaults.conf");
  writeFileSync(file, bytes);
  await expect(readDefaultProperties(file)).rejects.toThrow(/conf: spark.my.password would put a secret(?!.*hunter22)/);
});
