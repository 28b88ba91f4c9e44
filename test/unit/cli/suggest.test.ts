// What completion offers. test/cluster types into the real shells.
import { Argument, Command, Option } from "commander";
import { expect, test } from "vitest";
import { program } from "../../../src/cli/commands.ts";
import { SUBMIT_HELP } from "../../../src/cli/submit/help.ts";
import { suggest } from "../../../src/cli/authoring/suggest.ts";

function after(line: string, commands = program) {
  const { offers, hasFiles, lookups = [] } = suggest(commands, line.split(" "));
  return [...offers.map(({ value }) => value), ...(hasFiles ? ["FILES"] : []), ...lookups];
}

test.for([
  ["completion ", ["bash", "zsh", "fish"]],
  ["completion bash ", []],
  ["ls -o ", ["wide", "name", "json", "yaml"]],
  ["status --output=", ["json", "yaml"]],
  ["status -o json ", ["applications"]],
  ["status job ", []],
  ["kill job ", ["applications"]],
  ["-n jobs --context=prod logs -f ", ["applications"]],
  ["logs --tail ", []],
  ["report ", ["applications", "schedules"]],
  ["run-now ", ["schedules"]],
  ["-n ", ["namespaces"]],
  ["list --context ", ["contexts"]],
  ["list --kubeconfig ", ["FILES"]],
  ["operator --keep-logs ", ["true", "false"]],
  ["render a.yaml ", ["FILES"]],
  ["render -- -", ["FILES"]],
  ["init ", ["FILES"]],
  ["submit ", ["FILES"]],
  ["submit --supervise --deploy-mode ", ["client", "cluster"]],
  ["submit --name ", []],
  ["submit --kill ", ["applications"]],
  ["submit --py-files=a.py,", ["FILES"]],
  ["submit job.py --", ["FILES"]],
  ["nonsense ", []],
] as const)("after %j come %j", ([line, expected]) => expect(after(line)).toEqual(expected));

test("every command is offered but the one that the scripts call", () => {
  const names = [...program.commands.map((command) => command.name()), "help"];
  expect(after("")).toEqual(names.filter((name) => name !== "__complete"));
  expect(after("help ")).toEqual(after(""));
});

test.for(["submit --", "pyspark --", "submit run-example --"])("%j offers each option of submit's help", (line) => {
  expect(after(line)).toEqual(expect.arrayContaining([...new Set(SUBMIT_HELP.match(/--[a-z-]+/g))]));
  expect(after(line)).not.toContain("--usage-error");
});

test("it knows which cluster and namespace the line names", () => {
  const { given } = suggest(program, ["--context", "prod", "logs", "-njobs", "--kubeconfig=a=b", ""]);
  expect(Object.fromEntries(given)).toEqual({ "--context": "prod", "--namespace": "jobs", "--kubeconfig": "a=b" });
});

test("a new command is completed by its definition alone", () => {
  const commands = new Command();
  commands
    .command("paint")
    .addArgument(new Argument("<colour>").choices(["red"]))
    .option("--from <file>")
    .addOption(new Option("--old").hideHelp());
  const lines = ["", "paint ", "paint -", "paint --from "];
  expect(lines.map((line) => after(line, commands))).toEqual([
    ["paint", "help"],
    ["red"],
    ["--from", "--help"],
    ["FILES"],
  ]);
});
