// Who may connect to a server from outside its namespace.
import * as z from "zod";
import { anyObject, text, textMap } from "./pod-schema.ts";

/** The CRD keeps a misspelt field so that we can refuse it. Pruned, it would leave a selector that admits everyone. */
function exact<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$loose> {
  const names = Object.keys(shape);
  const message = `is under a name that is no field; the fields are ${names.join(", ")}`;
  return z.looseObject(shape).superRefine((value, context) => {
    for (const name of Object.keys(value).filter((each) => !names.includes(each)))
      context.addIssue({ code: "custom", path: [name], input: value[name], message });
  });
}

const selector = exact({ matchLabels: textMap.optional(), matchExpressions: z.array(anyObject).optional() });

export const peersSchema = z.array(
  exact({
    namespaceSelector: selector.optional(),
    podSelector: selector.optional(),
    ipBlock: exact({ cidr: text, except: z.array(text).optional() }).optional(),
  }).refine(
    ({ namespaceSelector, podSelector, ipBlock }) =>
      (ipBlock === undefined) !== ((namespaceSelector ?? podSelector) === undefined),
    "needs a namespaceSelector, a podSelector or both, or else an ipBlock",
  ),
);

export const networkPolicySchema = z
  .object({
    from: peersSchema.optional().describe("The peers, as in a NetworkPolicy."),
    ports: z
      .array(z.int32().min(1).max(65_535))
      .optional()
      .describe("The pod's ports that they may reach. Default: the one for the server's clients."),
  })
  .optional()
  .describe("Who may connect to a Connect or Thrift server from outside its namespace. An edit restarts nothing.");

export type Peer = z.infer<typeof peersSchema>[number];
export type NetworkPolicyOptions = z.infer<typeof networkPolicySchema>;
