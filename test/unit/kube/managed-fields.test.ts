import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseUnmanaged } from "../../../src/kube/model/managed-fields.ts";

const awkward = fc
  .array(fc.constantFrom('"', "\\", "[", "]", "{", ",", ":", "é", "\n", ',"managedFields":[', "a"))
  .map((parts) => parts.join(""));

test("cuts out the bookkeeping and nothing else, whatever the strings hold", () => {
  fc.assert(
    fc.property(awkward, awkward, awkward, (before, inside, after) => {
      const managedFields = [{ manager: inside, fieldsV1: { [inside]: {} } }, { manager: "other" }];
      const object = { metadata: { annotations: { [before]: before }, managedFields, name: after }, spec: [after] };
      expect(parseUnmanaged(JSON.stringify({ type: "ADDED", object }))).toEqual({
        type: "ADDED",
        object: { ...object, metadata: { ...object.metadata, managedFields: undefined } },
      });
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.for([
  ["a user's template", { metadata: {}, spec: { template: { metadata: { name: "a", managedFields: [{}] } } } }],
  ["entries that hold a list", { metadata: { name: "a", managedFields: [{ later: [1] }] } }],
])("leaves alone %s", ([, object]) => expect(parseUnmanaged(JSON.stringify(object))).toEqual(object));
