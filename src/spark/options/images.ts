import { ROLES } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { Refusal } from "../../input/problem.ts";
import { type Conf, K8S } from "../conf/conf.ts";

const PLACEHOLDER = "{{SPARK_VERSION}}";

/** spark-submit puts its own version there. We do so for the executors too, since an older driver would not. */
export function fillImageVersions(conf: Conf, { sparkVersion }: Spec): void {
  for (const key of [`${K8S}.container.image`, ...ROLES.map((role) => `${K8S}.${role}.container.image`)]) {
    const image = conf.get(key);
    if (!image?.includes(PLACEHOLDER)) continue;
    if (sparkVersion === "") throw new Refusal(conf.originOf(key), `holds ${PLACEHOLDER}; set spec.sparkVersion`);
    conf.rewrite(key, image.split(PLACEHOLDER).join(sparkVersion));
  }
}
