/* Random schemas in draft 2020-12, random changes to them, and documents that are likely to tell them apart. */

/** `below(n)` gives a number from 0 to n - 1. */
export type Below = (bound: number) => number;

const NAMES = ["a", "b", "c", "x1"];
const TYPES = ["string", "integer", "number", "boolean", "null", "object", "array"];
const NUMBERS = [0, 1, 2, 3, 4, 5, 6, 10, 12, -1, -4, 0.5, 1.5, 2.25, 100];
const STRINGS = ["", "a", "b", "c", "ab", "abc", "ba", "x1", "x", "7", "123", "A", "a\n", "aaaaa", "😀", "a-1"];
const SCALARS = [...NUMBERS, ...STRINGS, true, false, null];
const PATTERNS = [
  "^a",
  "^x",
  "^[a-z]+$",
  "^[a-c]*$",
  "\\d",
  "^.{2}$",
  "b$",
  "^(a|b)$",
  "^\\w{1,3}$",
  "^(?!a)",
  "^a?b",
  "^a|x",
  "^[^a]",
  "^a+b",
  "^a[bc]?$",
  "a|1",
];

const MAPS = ["properties", "patternProperties", "dependentSchemas", "$defs"];
const LISTS = ["allOf", "anyOf", "oneOf", "prefixItems"];
const SINGLES = ["additionalProperties", "unevaluatedProperties", "propertyNames", "items", "contains", "not"];

/** A copy with `change` applied to each schema directly inside. */
export function mapInner(schema, change) {
  const mapped = Object.entries<never>(schema).map(([keyword, value]) => {
    if (LISTS.includes(keyword)) return [keyword, Array.from(value, (inner) => change(inner))];
    if ([...SINGLES, "if", "then", "else"].includes(keyword)) return [keyword, change(value)];
    if (!MAPS.includes(keyword)) return [keyword, value];
    return [keyword, Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, change(inner)]))];
  });
  return Object.fromEntries(mapped);
}

export function generator(below: Below, draft: number) {
  const pick = (items) => items[below(items.length)];
  const some = (items, most = 3) => [...new Set(Array.from({ length: 1 + below(most) }, () => pick(items)))];
  const several = (make) => Array.from({ length: 1 + below(3) }, make);
  const keyed = (names, make) => Object.fromEntries(names.map((name) => [name, make()]));
  const since = (first, keywords) => (draft >= first ? keywords : []);

  function value(depth = 2) {
    if (depth === 0 || below(3) > 0) return pick(SCALARS);
    const inner = () => value(depth - 1);
    return below(2) ? Array.from({ length: below(4) }, inner) : keyed(some([...NAMES, "z"]).slice(below(2)), inner);
  }

  /** References stand only under a property or an item, so that no cycle is empty. */
  const part = (depth) => (below(7) === 0 ? { $ref: pick(["#", "#/$defs/d", "#/$defs/d"]) } : schema(depth - 1));
  const size = (name) => [() => ({ [`min${name}`]: below(4) }), () => ({ [`max${name}`]: below(5) })];
  const tagged = (depth, tag) => ({
    type: "object",
    properties: { a: { const: tag }, [pick(["b", "c"])]: part(depth) },
    required: below(5) ? ["a"] : ["b"],
  });

  function keywordsFor(type, depth) {
    if (type === "string") return [...size("Length"), () => ({ pattern: pick(PATTERNS) })];
    if (type === "integer" || type === "number") {
      const bound = () => ({ [pick(["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"])]: pick(NUMBERS) });
      return [bound, bound, () => ({ multipleOf: pick([1, 2, 3, 4, 0.5, 0.25]) })];
    }
    if (type === "array") {
      return [
        ...size("Items"),
        () => ({ items: part(depth) }),
        () => ({ items: part(depth) }),
        () => ({ prefixItems: several(() => part(depth)) }),
        () => ({ uniqueItems: true }),
        // ajv carries the result of a bare `contains` over from one array to an empty one after it.
        ...since(2019, [() => ({ contains: part(depth), minContains: below(3), maxContains: 2 + below(2) })]),
      ];
    }
    if (type !== "object") return [() => ({})];
    const properties = () => ({ properties: keyed(some(NAMES), () => part(depth)) });
    return [
      ...[properties, properties, properties, pick(size("Properties"))],
      () => ({ required: some(NAMES, 2) }),
      () => ({ ...properties(), additionalProperties: false }),
      () => ({ additionalProperties: part(depth) }),
      () => ({ patternProperties: keyed(some(PATTERNS, 2), () => part(depth)) }),
      () => ({ dependentRequired: { [pick(["a", "b"])]: some(NAMES, 2) } }),
      () => ({ dependentSchemas: { c: schema(depth - 1, "object") } }),
      ...since(2019, [() => ({ unevaluatedProperties: below(2) ? false : schema(0) })]),
      ...since(6, [() => ({ propertyNames: schema(0, "string") })]),
    ];
  }

  function keyword(type, depth) {
    if (below(4) > 0) return pick(keywordsFor(type, depth))();
    const inner = () => schema(depth - 1, below(3) ? type : undefined);
    const listed = [() => ({ enum: some(SCALARS, 5) }), () => ({ const: value(1) })];
    if (depth <= 0) return pick(listed)();
    return pick([
      ...listed,
      ...["allOf", "anyOf", "anyOf", "oneOf"].map((name) => () => ({ [name]: several(inner) })),
      () => ({ oneOf: some(["a", "b", "c"]).map((tag) => tagged(depth, tag)) }),
      () => ({ not: inner() }),
      ...since(7, [() => keyed(["if", ...some(["then", "else"])], inner)]),
    ])();
  }

  function schema(depth, type = pick(depth > 0 ? [...TYPES, "object", "object", "array"] : TYPES.slice(0, 5))) {
    if (below(25) === 0) return below(3) > 0;
    const types = below(6) === 0 ? {} : { type: below(5) ? type : [...new Set([type, pick(TYPES)])] };
    return Object.assign(types, ...Array.from({ length: below(depth > 0 ? 4 : 3) }, () => keyword(type, depth)));
  }

  /** Changes one of the schemas in `root`. */
  function change(root) {
    const copy = structuredClone(root);
    const places = [];
    const collect = (inner) =>
      typeof inner === "object" && !inner.$ref && places.push(inner) && mapInner(inner, collect);
    collect(copy);
    const place = pick(places);
    const type = [place.type ?? pick(TYPES)].flat()[0];
    const name = pick(Object.keys(place).filter((key) => key !== "$defs"));
    const lists = [...LISTS, "enum", "required"].filter((key) => place[key]?.length > 1);
    pick([
      () => Object.assign(place, keyword(type, 1)),
      () => Object.assign(place, keyword(type, 1)),
      () => delete place[name],
      () => typeof place[name] === "number" && place[name]++,
      () => lists.length > 0 && place[pick(lists)].pop(),
      () => Object.assign(place, { type: [...new Set([type, pick(TYPES)])].slice(-1 - below(2)) }),
      () => Object.assign(place, { properties: { ...place.properties, [pick(NAMES)]: part(1) } }),
    ])();
    return copy;
  }

  /** A document that follows the schema's outline, and strays from it now and then. */
  function document(root, at = root, depth = 4) {
    if (typeof at !== "object" || depth === 0 || below(12) === 0) return value(1);
    if (at.$ref) return document(root, at.$ref === "#" ? root : root.$defs.d, depth - 1);
    if (("const" in at || at.enum) && below(5)) return pick(at.enum ?? [at.const]);
    const branches = [at.allOf, at.anyOf, at.oneOf, at.if, at.then, at.else, at.not].flat().filter(Boolean);
    if (branches.length > 0 && below(2)) return document(root, { type: at.type, ...pick(branches) }, depth);
    const inner = (under) => document(root, under ?? true, depth - 1);
    const type = pick([at.type ?? (at.properties ? "object" : TYPES)].flat());
    if (type === "array")
      return Array.from({ length: below(5) }, (_, index) => inner(at.prefixItems?.[index] ?? at.items ?? at.contains));
    if (type !== "object")
      return pick({ string: STRINGS, boolean: [true, false], null: [null] }[type as string] ?? NUMBERS);
    const names = [...(at.required ?? []), ...some([...NAMES, "z", "7"]).slice(below(2))];
    const others = [at.additionalProperties, ...Object.values(at.patternProperties ?? {})];
    return Object.fromEntries(names.map((name) => [name, inner(at.properties?.[name] ?? pick(others))]));
  }

  const root = () => ({ ...schema(below(3) + 1), $defs: { d: schema(below(3)) } });
  return { root, change, document };
}
