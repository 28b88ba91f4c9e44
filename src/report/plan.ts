// What a query's plan says of one of its stages. Spark names the stage only inside the text of its operators' figures.
import type { Join, Plan, PlanNode, Query } from "./rest.ts";

const IS_EXCHANGE = /Exchange$/;
const CODEGEN = /^WholeStageCodegen \((\d+)\)/;
const SHUFFLED_JOIN = /^(SortMergeJoin|ShuffledHashJoin)/;
const BEFORE_JOIN = /^(Sort|AQEShuffleRead)$/;
const FILE_SCAN = /^(Batch)?Scan (parquet|orc|csv|json|text|avro|xml|binaryFile)\b/;
/** As in "1.4 MiB (20.3 KiB, 21.2 KiB, 1320.4 KiB (stage 2.0: task 9))". */
const SPREAD = /\([^,()]+, ([^,()]+), ([^,()]+) \(stage (\d+)\./;
/** The path is followed by the static partitions, if any, and a boolean. */
const OUTPUT =
  /Execute InsertIntoHadoopFsRelationCommand\n(?:Input.*\n)?Arguments: (.+?), (?:\[.*?\], )?(?:true|false),/;

function bytesOf(text = ""): number {
  const [amount, unit = ""] = text.split(" ");
  return Number(amount) * 1024 ** ["B", "KiB", "MiB", "GiB", "TiB", "PiB"].indexOf(unit) || 0;
}

function spreadsOf({ metrics }: PlanNode, names: RegExp): { median: number; max: number; stageId: number }[] {
  return metrics.flatMap(({ name, value }) => {
    const match = names.test(name) && SPREAD.exec(value);
    return match ? { median: bytesOf(match[1]), max: bytesOf(match[2]), stageId: Number(match[3]) } : [];
  });
}

class Graph {
  readonly #children = new Map<number, PlanNode[]>();
  readonly #parents = new Map<number, PlanNode[]>();

  constructor({ nodes, edges }: Plan) {
    const byId = new Map(nodes.map((node) => [node.nodeId, node]));
    const link = (links: Map<number, PlanNode[]>, id: number, node: PlanNode | undefined): void => {
      if (node) links.set(id, [...(links.get(id) ?? []), node]);
    };
    for (const { fromId, toId } of edges) {
      link(this.#children, toId, byId.get(fromId));
      link(this.#parents, fromId, byId.get(toId));
    }
  }

  /** The left one first. */
  children({ nodeId }: PlanNode): PlanNode[] {
    return this.#children.get(nodeId) ?? [];
  }

  /** All that can be reached from those nodes without crossing an exchange. */
  around(nodes: PlanNode[]): PlanNode[] {
    const found = new Set(nodes);
    for (const node of found)
      for (const next of [...this.children(node), ...(this.#parents.get(node.nodeId) ?? [])])
        if (!IS_EXCHANGE.test(next.nodeName)) found.add(next);
    return [...found];
  }

  /** The shuffle that feeds a join directly, as Spark splits no other. */
  shuffleBelow(top: PlanNode): PlanNode | undefined {
    let node: PlanNode | undefined = top;
    for (let depth = 0; depth < 2 && node && BEFORE_JOIN.test(node.nodeName); depth++) node = this.children(node)[0];
    return node?.nodeName === "Exchange" ? node : undefined;
  }
}

function nodesOfStage({ nodes }: Plan, graph: Graph, stageId: number): PlanNode[] {
  const isNamed = (node: PlanNode, names: RegExp): boolean =>
    spreadsOf(node, names).some((each) => each.stageId === stageId);
  const named = nodes.filter((node) => !IS_EXCHANGE.test(node.nodeName) && isNamed(node, /./));
  const writers = nodes
    .filter((node) => isNamed(node, /^shuffle bytes written$/))
    .flatMap((node) => graph.children(node));
  // A subquery numbers its generated code afresh, so an id that occurs twice says nothing.
  const codegenIds = named
    .filter(({ nodeName }) => nodes.filter((other) => other.nodeName === nodeName).length === 1)
    .map(({ nodeName }) => Number(CODEGEN.exec(nodeName)?.[1]));
  const generated = nodes.filter(({ wholeStageCodegenId: id }) => codegenIds.includes(id ?? -1));
  return graph
    .around([...named, ...writers, ...generated])
    .filter(({ nodeName }) => !CODEGEN.test(nodeName) && !IS_EXCHANGE.test(nodeName))
    .sort((a, b) => b.nodeId - a.nodeId);
}

function toJoin(node: PlanNode, graph: Graph, { planDescription, nodes }: Plan): Join | undefined {
  const [left, right] = graph.children(node).map((child) => {
    const shuffle = graph.shuffleBelow(child);
    const read = shuffle ? spreadsOf(shuffle, /^(local|remote) bytes read$/) : [];
    return (
      shuffle && {
        usualBytes: read.reduce((sum, { median }) => sum + median, 0),
        largestBytes: read.reduce((sum, { max }) => sum + max, 0),
        hasOneWriter: spreadsOf(shuffle, /^shuffle bytes written$/).length === 0,
      }
    );
  });
  if (left === undefined || right === undefined) return undefined;
  const typesInQuery = [...new Set(planDescription.match(/(?<=^Join type: )\w+/gm))];
  const ownType = /\], (Inner|Cross|Left\w+|RightOuter|FullOuter|ExistenceJoin)\b/.exec(node.desc)?.[1];
  return {
    type: ownType ?? (typesInQuery.length === 1 ? typesInQuery[0] : undefined),
    isAdaptive: nodes.some(({ nodeName }) => nodeName === "AdaptiveSparkPlan"),
    isSplit: node.nodeName.includes("skew=true"),
    ...(left.largestBytes >= right.largestBytes ? { hotSide: "left", ...left } : { hotSide: "right", ...right }),
  };
}

export function toQuery(plan: Plan, stageId: number): Query {
  const graph = new Graph(plan);
  const own = nodesOfStage(plan, graph, stageId);
  const shuffles = own.flatMap((node) => graph.children(node)).filter(({ nodeName }) => nodeName === "Exchange");
  const isBySetting = shuffles.length > 0 && shuffles.every(({ desc }) => !desc.includes("REPARTITION_BY_NUM"));
  const readsFiles = shuffles.length === 0 && own.some(({ nodeName }) => FILE_SCAN.test(nodeName));
  return {
    id: plan.id,
    description: plan.description,
    operators: own.map(({ nodeName }) => nodeName.trim()),
    joins: own
      .filter(({ nodeName }) => SHUFFLED_JOIN.test(nodeName))
      .flatMap((node) => toJoin(node, graph, plan) ?? []),
    partitionedBy: isBySetting ? "shuffle" : readsFiles ? "files" : undefined,
    output: OUTPUT.exec(plan.planDescription)?.[1],
    sessionConf: plan.modifiedConfigs,
  };
}
