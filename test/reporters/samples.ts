import { deployOrderOf, verdictTable } from "../../src/core/verdict.js";

export const HOSTILE = 'a%0A::b\n::error::c\r<d>&"|`e``` \x1b[31m\x9b\u202e##[f]{0}[g](h),\0';

export function finding(overrides = {}) {
  return {
    rule: "tag-reused",
    format: "protobuf",
    severity: "error",
    path: "shop.Order.age",
    message: "number 2 was `string email`, and is now `int64 age`",
    remedy: "reserve 2",
    location: {
      file: "shop/order.proto",
      line: 7,
      column: 3,
      endLine: 7,
      endColumn: 17,
      snippet: { text: "  int64 age = 2;", start: 2, end: 16 },
    },
    impact: { wire: { backward: "breaking", forward: "breaking" } },
    witnesses: [],
    ...overrides,
  };
}

export function witness(overrides = {}) {
  return {
    layer: "wire",
    direction: "backward",
    writerType: "shop.Order",
    readerType: "shop.Order",
    payload: "120161",
    written: '{ email: "a" }',
    read: "{ }",
    outcome: "lost",
    harm: "email is lost",
    ...overrides,
  };
}

export function report(findings, overrides = {}) {
  const verdicts = verdictTable(findings.map(({ impact }) => impact));
  const layers = ["wire", "json", "api"];
  return {
    version: 1,
    command: "diff",
    ok: !findings.some(({ severity, accepted }) => severity === "error" && !accepted),
    verdicts,
    deployOrder: deployOrderOf(verdicts, layers),
    layers,
    strict: false,
    formats: [{ name: "protobuf", files: 1, mode: "full", layers: [...layers, "source"] }],
    remarks: [],
    findings,
    ...overrides,
  };
}

/** The text stands in every place that a user can reach. */
export function reportHolding(text) {
  const location = { ...finding().location, file: `${text}.proto`, snippet: { text, start: 1, end: 3 } };
  const held = finding({
    path: text,
    message: text,
    remedy: text,
    plan: [text],
    remarks: [text],
    location,
    witnesses: [witness({ layer: "json", payload: text, written: text, read: text, harm: text })],
    unproven: [{ layer: "wire", direction: "forward", reason: text }],
  });
  return report([held, { ...held, accepted: { reason: text } }], { remarks: [text] });
}
