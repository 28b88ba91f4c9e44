import { expect, test } from "vitest";
import { isSecretProperty } from "../../../src/text/secret-property.ts";
import { HARMLESS_PROPERTIES, SECRET_PROPERTIES } from "../../support/secret-properties.ts";

test.for(Object.entries(SECRET_PROPERTIES))("%s=%j is a secret", ([key, value]) =>
  expect(isSecretProperty(key, value)).toBe(true),
);

test.for(Object.entries(HARMLESS_PROPERTIES))("%s=%j is none", ([key, value]) =>
  expect(isSecretProperty(key, value)).toBe(false),
);
