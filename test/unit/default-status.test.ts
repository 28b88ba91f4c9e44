import { expect, test } from "vitest";
import { DEFAULT_APPLICATION_STATUS, DEFAULT_STATUS, withoutDefaultStatus } from "../../src/api/default-status.ts";

const FAILED = { applicationState: { state: "FAILED" }, driverInfo: { podName: "app-driver" } };
const WITH_SERIES = { ...DEFAULT_APPLICATION_STATUS, series: { generation: 0 } };
const ANSWERED = { ...DEFAULT_APPLICATION_STATUS, observedGeneration: 1 };

test.for([
  ["an application's default", DEFAULT_APPLICATION_STATUS, undefined],
  ["the same with a series, as it was stored", WITH_SERIES, undefined],
  ["a status that was merged into that", { ...WITH_SERIES, ...FAILED }, FAILED],
  ["a schedule's default", DEFAULT_STATUS, undefined],
  ["an operator's answer", ANSWERED, ANSWERED],
  ["a status that was merged into the default", { ...DEFAULT_APPLICATION_STATUS, ...FAILED }, FAILED],
  ["the same for a schedule", { ...DEFAULT_STATUS, lastRunName: "a" }, { lastRunName: "a" }],
] as any[])("%s", ([, status, expected]) =>
  expect(withoutDefaultStatus({ status: structuredClone(status) }).status).toEqual(expected),
);
