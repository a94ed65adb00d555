/** Random schemas, and random changes to them. `below(n)` gives a number from 0 to n - 1. */
export function evolution(below: (bound: number) => number) {
  const PRIMITIVES = ["null", "boolean", "int", "long", "float", "double", "bytes", "string"];
  const DEFAULTS = { null: null, boolean: true, int: 7, long: 7, float: 0.5, double: 0.5, bytes: "x", string: "x" };
  const pick = (items) => items[below(items.length)];
  let serial = 0;
  const fresh = (prefix) => `${prefix}${serial++}`;
  const branchName = (type) => type.name ?? type.type ?? type;

  function defaultFor(type) {
    if (typeof type === "string") return DEFAULTS[type];
    if (Array.isArray(type)) return defaultFor(type[0]);
    if (type.type === "enum") return type.symbols[0];
    if (type.type === "fixed") return "x".repeat(type.size);
    if (type.type !== "record") return type.type === "array" ? [] : {};
    return Object.fromEntries(type.fields.map((field) => [field.name, defaultFor(field.type)]));
  }

  const union = (branches) => [...new Map(branches.flat().map((branch) => [branchName(branch), branch])).values()];
  const makeField = (depth) => ({ name: fresh("f"), type: makeType(depth), hasDefault: below(2) === 0 });
  const makeRecord = (depth) => ({
    type: "record",
    name: fresh("R"),
    fields: Array.from({ length: 1 + below(3) }, () => makeField(depth - 1)),
    recursive: below(6) === 0,
  });

  function makeType(depth) {
    return pick([
      () => pick(PRIMITIVES),
      () => pick(PRIMITIVES),
      () => ({ type: "enum", name: fresh("E"), symbols: ["A", "B"], default: pick([undefined, "A"]) }),
      () => ({ type: "fixed", name: fresh("X"), size: 1 + below(2) }),
      ...(depth <= 0
        ? []
        : [
            () => makeRecord(depth),
            () => ({ type: "array", items: makeType(depth - 1) }),
            () => ({ type: "map", values: makeType(depth - 1) }),
            () => union([makeType(depth - 1), makeType(depth - 1)]),
            () => union(["null", makeType(depth - 1)]),
          ]),
    ])();
  }

  const renamed = (old, prefix) => ({ ...old, name: fresh(prefix), aliases: pick([[], [old.name]]) });
  const replacing = (items, change) => {
    const index = below(items.length);
    return items.with(index, change(items[index]));
  };
  const dropping = (items) => (items.length > 1 ? items.toSpliced(below(items.length), 1) : items);
  const inner = (type) => ({
    ...type,
    fields: replacing(type.fields, (field) => ({ ...field, type: change(field.type) })),
  });

  const CHANGES = {
    record: [
      inner,
      inner,
      inner,
      inner,
      (type) => renamed(type, "R"),
      (type) => ({ ...type, fields: [...type.fields, makeField(1)] }),
      (type) => ({ ...type, fields: dropping(type.fields) }),
      (type) => ({ ...type, fields: type.fields.toReversed() }),
      (type) => ({ ...type, fields: replacing(type.fields, (field) => renamed(field, "f")) }),
      (type) => ({ ...type, fields: replacing(type.fields, (field) => ({ ...field, hasDefault: !field.hasDefault })) }),
    ],
    enum: [
      (type) => renamed(type, "E"),
      (type) => ({ ...type, symbols: [fresh("S"), ...type.symbols] }),
      (type) => ({ ...type, symbols: type.symbols.filter((symbol) => symbol !== "B") }),
      (type) => ({ ...type, default: type.default ? undefined : "A" }),
    ],
    fixed: [(type) => renamed(type, "X"), (type) => ({ ...type, size: type.size + 1 })],
    array: [(type) => ({ ...type, items: change(type.items) })],
    map: [(type) => ({ ...type, values: change(type.values) })],
    union: [
      (type) => union(replacing(type, change)),
      (type) => union([makeType(1), type]),
      (type) => type.toReversed(),
      dropping,
      pick,
    ],
    primitive: [() => pick(PRIMITIVES), () => pick(["int", "long", "float", "double"])],
  };

  function change(type) {
    if (below(8) === 0) return pick([() => makeType(1), () => union([type, makeType(0)])])();
    return pick(CHANGES[Array.isArray(type) ? "union" : (type.type ?? "primitive")])(type);
  }

  /** Defaults are made last, so that they fit the types as they have become. */
  function finish(type) {
    if (typeof type === "string") return type;
    if (Array.isArray(type)) return type.map(finish);
    if (type.items) return { ...type, items: finish(type.items) };
    if (type.values) return { ...type, values: finish(type.values) };
    if (!type.fields) return type;
    const { recursive, ...declared } = type;
    const fields = type.fields.map(({ hasDefault, ...field }) => ({
      ...field,
      type: finish(field.type),
      default: hasDefault ? defaultFor(field.type) : undefined,
    }));
    return {
      ...declared,
      fields: recursive ? [...fields, { name: "next", type: ["null", type.name], default: null }] : fields,
    };
  }

  const old = makeRecord(3);
  let current = old;
  for (let steps = 1 + below(3); steps > 0; steps--) current = change(current);
  return { old: finish(old), new: finish(current) };
}
