// What can be said of a spec from its fields alone.
import { MAX_NAME_LENGTH, nameRule } from "../../api/names.ts";
import { SPEC_RULES } from "../../api/spec-rules.ts";
import { pathTo, type Problem } from "../../input/problem.ts";
import { FIELDS } from "../conf/fields.ts";
import type { SubmitRequest } from "../model/job.ts";

const GUARDED = FIELDS.filter(({ isGuarded }) => isGuarded);

export function findProblems({ app, spec }: SubmitRequest): Problem[] {
  const broken = SPEC_RULES.filter((rule) => !rule.holds(spec)).map(({ path, message, forCommandLine }) => ({
    path: `spec${path}`,
    message,
    ...(forCommandLine && { forCommandLine }),
  }));
  const denied = Object.keys(spec.sparkConf ?? {}).flatMap((key) => {
    const field = GUARDED.find((guarded) => guarded.key === key);
    return field
      ? [{ path: pathTo("spec.sparkConf", key), message: `cannot be set here; use spec.${field.path}` }]
      : [];
  });
  const tooLong = app.name.length > MAX_NAME_LENGTH ? [{ path: "metadata.name", message: nameRule() }] : [];
  return [...broken, ...denied, ...tooLong];
}
