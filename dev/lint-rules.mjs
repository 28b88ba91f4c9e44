// Oxlint rules that hold the design of src: imports point one way, and the pure folders stay pure.
import { posix } from "node:path";

/** A folder imports only itself and those before it. */
export const PURE = [
  ...["api", "text", "time", "input", "kube/model", "kube/config"],
  ...["spark/conf", "spark/model", "spark/managers", "spark/scheduling"],
  ...["spark/options", "spark/properties", "spark/pod"],
  ...["spark/foreseen", "spark/objects", "spark/checks", "job"],
  ...["diagnosis/subjects", "diagnosis/log", "diagnosis/rules", "diagnosis/setup", "diagnosis", "diagnosis/words"],
  ...["application/view", "application/decide", "report", "exposure/decide", "schedule/decide", "connect/decide"],
  "setup/decide",
];
export const EFFECTFUL = [
  ...["submit", "init", "kube/transport", "kube/login", "kube", "runtime", "history", "telemetry"],
  ...["application/effects", "exposure/effects", "schedule/effects", "connect/effects", "setup/effects"],
  ...["operator", "dashboard", "dashboard/page", "cli/common"],
  ...["cli/jobs", "cli/submit", "cli/render", "cli/authoring", "cli/setup", "cli/operator", "cli", "."],
];
const FOLDERS = [...PURE, ...EFFECTFUL];

/** What pure code may take from a package. */
const PURE_PACKAGES = {
  zod: "*",
  yaml: "*",
  "js-yaml": "*",
  minimatch: ["Minimatch"],
  "@exodus/bytes/encoding-lite.js": ["getBOMEncoding"],
  "node:crypto": ["createHash"],
  "node:net": ["BlockList", "isIP", "isIPv6"],
  "node:querystring": ["unescape"],
  "node:util": ["isDeepStrictEqual"],
};
const IMPURE_GLOBALS = /^(process|console|performance|crypto|fetch|globalThis|set(Timeout|Interval|Immediate))$/;

function folderOf(file) {
  return posix.dirname(file.replaceAll("\\", "/").split("/src/").at(-1));
}

const layers = {
  create(context) {
    const folder = folderOf(context.filename);
    const check = ({ source }) => {
      if (!/^\..*\.ts$/.test(source?.value ?? "")) return;
      const target = posix.dirname(posix.join(folder, source.value));
      if (FOLDERS.slice(0, FOLDERS.indexOf(folder) + 1).includes(target)) return;
      context.report({ node: source, message: `${folder} may not import ${target}; dev/lint-rules.mjs has the order` });
    };
    if (FOLDERS.includes(folder))
      return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
    return { Program: (node) => context.report({ node, message: `Give ${folder} a place in dev/lint-rules.mjs` }) };
  },
};

const pure = {
  create(context) {
    const folder = folderOf(context.filename);
    if (!PURE.includes(folder)) return {};
    const forbid = (what) => (node) => context.report({ node, message: `${folder} is pure, and may not use ${what}` });
    return {
      ImportDeclaration(node) {
        if (node.importKind === "type" && node.source.value === "@kubernetes/client-node") return;
        const allowed = node.source.value.startsWith(".") ? "*" : (PURE_PACKAGES[node.source.value] ?? []);
        const isAllowed = ({ imported }) => allowed === "*" || allowed.includes(imported?.name);
        if (node.specifiers.length === 0 || !node.specifiers.every(isAllowed)) forbid(node.source.value)(node);
      },
      ":function[async=true], AwaitExpression, ImportExpression": forbid("promises"),
      "MemberExpression[object.name='Date'][property.name='now']": forbid("the clock"),
      "NewExpression[callee.name='Date'][arguments.length=0], CallExpression[callee.name='Date']": forbid("the clock"),
      "MemberExpression[object.name='Math'][property.name='random']": forbid("chance"),
      "Program:exit"() {
        for (const { identifier } of context.sourceCode.scopeManager.globalScope.through)
          if (IMPURE_GLOBALS.test(identifier.name)) forbid(identifier.name)(identifier);
      },
    };
  },
};

export default { meta: { name: "firesteel" }, rules: { layers, pure } };
