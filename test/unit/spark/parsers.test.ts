import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseMaster } from "../../../src/spark/model/master.ts";
import { escapeExpansion } from "../../../src/spark/pod/draft.ts";
import { parseProperties, trimAsSpark, writeProperties } from "../../../src/spark/conf/properties.ts";
import { parseMiB } from "../../../src/spark/conf/size.ts";

const SEEDED = { seed: 7, numRuns: 1000 };
const awkward = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...Array.from(" \t\f\n\r\\=:#!u$()\"',数\u0000\u0085\u2028"), "\uD800"),
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  ),
});

describe("sizes", () => {
  test.for(["", "lots", "-1g", "1e3", "1,5g", "2 g g", "g", "2x", "1.g", "2ib"])("%j is not one", (size) =>
    expect(parseMiB(size)).toBeUndefined(),
  );

  test("every spelling of a size gives the same MiB", () => {
    const unit = fc.constantFrom(["m", 1], ["g", 1024], ["t", 1024 ** 2]);
    fc.assert(
      fc.property(
        fc.nat(99_999),
        unit,
        fc.constantFrom("", "b", "i", "iB", "B"),
        fc.boolean(),
        (quarters, [letter, mebibytes], suffix, isUpper) => {
          expect(parseMiB(`${quarters / 4}${isUpper ? letter.toUpperCase() : letter}${suffix}`)).toBe(
            Math.floor((quarters * mebibytes) / 4),
          );
        },
      ),
      SEEDED,
    );
  });

  test("smaller units round down, and a bare number is in the reader's unit", () => {
    expect([parseMiB("2047k"), parseMiB("1048576b"), parseMiB("2048"), parseMiB("2097152", "b")]).toEqual([
      1, 1, 2048, 2,
    ]);
  });

  test("any text gives a whole number or nothing", () => {
    const text = fc.string({ unit: fc.constantFrom(...Array.from("0123456789. kmgGiBb-")) });
    fc.assert(
      fc.property(text, (size) => Number.isInteger(parseMiB(size) ?? 0)),
      SEEDED,
    );
  });
});

describe("masters", () => {
  const bad = (why) => ({ kind: "bad", why: expect.stringContaining(why) });
  test.for([
    ["", { kind: "kubernetes" }],
    ["k8s", { kind: "kubernetes" }],
    ["local[*, 3]", { kind: "local", url: "local[*,3]" }],
    ["yarn-client", { kind: "yarn", url: "yarn", mode: "client" }],
    ["mesos://zk://a:2181,b:2181/mesos", { kind: "mesos", url: "mesos://zk://a:2181,b:2181/mesos" }],
    ["local[0]", bad("one thread")],
    ["local[x]", bad("local[N]")],
    ["local-cluster[2,1,1024]", bad("test harness")],
    ["spark://host", bad("host:port")],
    ["k8s://https://other:443", bad("cluster that it is applied to")],
  ])("%j", ([url, expected]) => expect(parseMaster(url)).toEqual(expected));

  test("every well-formed URL is taken as it is", () => {
    const count = fc.integer({ min: 1, max: 9999 });
    const local = fc
      .tuple(fc.oneof(count, fc.constant("*")), fc.option(count))
      .map(([threads, tries]) => ["local", `local[${threads}${tries ? `,${tries}` : ""}]`]);
    const hosts = fc.array(
      fc.tuple(fc.domain(), count).map((parts) => parts.join(":")),
      { minLength: 1, maxLength: 3 },
    );
    const standalone = hosts.map((list) => ["standalone", `spark://${list.join(",")}`]);
    fc.assert(
      fc.property(fc.oneof(local, standalone), ([kind, url]) => {
        expect(parseMaster(url)).toEqual({ kind, url });
      }),
      SEEDED,
    );
  });

  test("whatever is accepted as local is what Spark's own patterns accept", () => {
    const inner = fc.string({ unit: fc.constantFrom(...Array.from("012*, []x")), maxLength: 6 });
    fc.assert(
      fc.property(inner, (text) => {
        const master = parseMaster(`local[${text}]`);
        return master.kind === "bad" || /^local\[(\*|0*[1-9]\d*)(,0*[1-9]\d*)?\]$/.test(master.url);
      }),
      SEEDED,
    );
  });
});

describe("properties", () => {
  const read = (text) => Object.fromEntries(parseProperties(text, "file").map(({ key, value }) => [key, value]));

  test.for([
    ["a=1\nb:2\nc 3\nd  =  4  \ne", { a: "1", b: "2", c: "3", d: "4", e: "" }],
    ["# a=1\n  ! b=2\nc=3 # kept", { c: "3 # kept" }],
    ["a=one \\\r\n   two\rb=\\\\\nc=end\\", { a: "one two", b: "\\", c: "end" }],
    ["a=x\\\n#y\n# comment\\\nb=1", { a: "x#y", b: "1" }],
    ["a\\ b\\=c==\\u00e9\\t\\q", { "a b=c": "=é\tq" }],
    ['a="q"\na=last', { a: "last" }],
  ])("%j", ([text, expected]) => expect(read(text)).toEqual(expected));

  test("a broken escape is refused by line", () =>
    expect(() => read("a=1\nb=C:\\users")).toThrow("file, line 2: has \\u without"));

  test("what is written is read back, and no value can add a key", () => {
    const entries = fc.uniqueArray(fc.tuple(awkward, awkward), { selector: ([key]) => key });
    fc.assert(
      fc.property(entries, (pairs) => {
        const text = Buffer.from(writeProperties(pairs)).toString();
        expect(new Map(parseProperties(text, "file").map(({ key, value }) => [key, value]))).toEqual(
          new Map(pairs.map(([key, value]) => [key, trimAsSpark(value)])),
        );
        expect(text.split(/[\r\n]/)).toHaveLength(pairs.length + 1);
      }),
      SEEDED,
    );
  });

  test("the kind of line ending makes no difference", () => {
    const lines = fc.array(fc.string({ unit: fc.constantFrom(...Array.from("ab =:#\\")) }));
    fc.assert(
      fc.property(lines, (each) => {
        expect(read(each.join("\r\n"))).toEqual(read(each.join("\n")));
      }),
      SEEDED,
    );
  });
});

test("Kubernetes' expansion of an escaped argument gives the argument", () => {
  const expand = (text) => text.replace(/\$\$|\$\([^)]*\)/g, (match) => (match === "$$" ? "$" : "EXPANDED"));
  const argument = fc.string({ unit: fc.constantFrom(...Array.from("$(){}A")) });
  fc.assert(
    fc.property(argument, (text) => expand(escapeExpansion(text)) === text),
    SEEDED,
  );
});
