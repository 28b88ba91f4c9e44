// Only user and group 185 may write the working directory of an official image.
import { describe, expect, test } from "vitest";
import { submit } from "../../support/submit.ts";

const OPENSHIFT = { openshift: true };
const user = (runAsUser, more = {}) => ({ podSecurityContext: { runAsUser, ...more } });

describe.for(["driver", "executor"])("the %s", (role) => {
  function podOf(fields, { image = "apache/spark:4.3.0", platform = undefined as any } = {}) {
    const { pod, template } = submit({ image, [role]: fields }, { platform });
    return (role === "driver" ? pod : template).spec;
  }

  test.for([
    [user(1000), [185]],
    [{ securityContext: { runAsUser: 1000 } }, [185]],
    [{ template: { spec: { securityContext: { runAsUser: 1000 } } } }, [185]],
    [{ template: { spec: { containers: [{ name: "main", securityContext: { runAsUser: 1000 } }] } } }, [185]],
    [user(1000, { supplementalGroups: [7] }), [7, 185]],
    [user(1000, { supplementalGroups: [185, 7] }), [185, 7]],
    [{ ...user(1000, { runAsGroup: 185 }), securityContext: { runAsGroup: 7 } }, [185]],
    [user(1000, { runAsGroup: 185 }), undefined],
    [user(1000, { fsGroup: 185 }), undefined],
    [{ ...user(1000), securityContext: { runAsUser: 185 } }, undefined],
    [user(185), undefined],
    [user(0), [185]],
    [{}, undefined],
  ])("with %j has the further groups %j", ([fields, groups]) => {
    expect(podOf(fields).securityContext?.supplementalGroups).toEqual(groups);
  });

  test.for([
    [{}, [185]],
    [{ securityContext: {} }, [185]],
    [{ hostNetwork: true }, undefined],
  ])("on OpenShift, with %j, names no user and has the further groups %j", ([fields, groups]) => {
    const spec = podOf(fields, { platform: OPENSHIFT });
    expect(spec.securityContext?.supplementalGroups).toEqual(groups);
    expect(JSON.stringify(spec)).not.toContain("runAsUser");
  });

  test("of another image gets no group", () => {
    expect(podOf(user(1000), { image: "company/spark:1" }).securityContext).toEqual({ runAsUser: 1000 });
  });
});
