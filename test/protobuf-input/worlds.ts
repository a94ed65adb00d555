import type { Random } from "../../scripts/random.js";

// Small trees of files that import one another, and changes to them. Few names are in use, so that they often meet.

interface Field {
  name: string;
  number: number;
  type: string;
  form: "single" | "repeated" | "map" | "oneof";
  option: string;
}
interface Type {
  kind: "message" | "enum";
  name: string;
  fields: Field[];
  values: [name: string, number: number][];
  nested: Type[];
  option: string;
}
interface File {
  path: string;
  package: string;
  option: string;
  imports: { path: string; public: boolean }[];
  types: Type[];
  extensions: { extendee: string; number: number }[];
  rpc: [request: string, reply: string] | undefined;
}
export type World = File[];

const PACKAGES = ["a", "a.b", "a.b", "c"];
const SCALARS = ["int32", "int64", "string", "bytes"];
const FILE_OPTIONS = [
  "option features.enum_type = CLOSED;",
  "option features.utf8_validation = NONE;",
  "option features.message_encoding = DELIMITED;",
  "option features.repeated_field_encoding = EXPANDED;",
  "option features.json_format = LEGACY_BEST_EFFORT;",
  "",
];
const TYPE_OPTIONS = {
  enum: ["option features.enum_type = CLOSED;", "option features.enum_type = OPEN;", ""],
  message: ["option features.json_format = LEGACY_BEST_EFFORT;", "option (validate.disabled) = true;", ""],
};
const FIELD_OPTIONS = [
  "",
  "",
  " [(buf.validate.field).enum.defined_only = true]",
  " [(validate.rules).string.min_len = 1]",
];

const some = <T>(random: Random, most: number, make: (index: number) => T): T[] =>
  Array.from({ length: random.below(most + 1) }, (_, index) => make(index));

function blankType(random: Random, name: string): Type {
  const values: Type["values"] = [0, 1, 2].map((number) => [`V${number}`, number]);
  return { kind: random.chance(0.6) ? "message" : "enum", name, fields: [], values, nested: [], option: "" };
}

const typesIn = (types: Type[]): Type[] => types.flatMap((type) => [type, ...typesIn(type.nested)]);

/** Every way to spell the types that a file can see. */
function spellings(world: World, file: File, kind?: Type["kind"]): string[] {
  const importsOf = (from: File, all: boolean): File[] =>
    world
      .filter(({ path }) => from.imports.some((each) => each.path === path && (all || each.public)))
      .flatMap((imported) => [imported, ...importsOf(imported, false)]);
  return [file, ...importsOf(file, true)].flatMap((home) =>
    home.types
      .filter((type) => (kind ?? type.kind) === type.kind)
      .flatMap(({ name }) => {
        const inScope = `${file.package}.`.startsWith(`${home.package}.`);
        return [`.${home.package}.${name}`, `${home.package}.${name}`, ...(inScope ? [name, name] : [])];
      }),
  );
}

function newField(random: Random, world: World, file: File, number: number): Field {
  const type = random.pick(random.chance(0.75) ? spellings(world, file) : SCALARS) ?? "bool";
  const form = random.pick(["single", "single", "repeated", "map", "oneof"] as const);
  return { name: `f${number}`, number, type, form, option: random.pick(FIELD_OPTIONS) };
}

export function randomWorld(random: Random): World {
  const world: World = [];
  for (let index = 0; index < 3 + random.below(4); index++) {
    const home = random.pick(PACKAGES);
    const file: File = {
      path: `${home.replace(".", "/")}/file${index}.proto`,
      package: home,
      option: "",
      imports: world.filter(() => random.chance(0.5)).map(({ path }) => ({ path, public: random.chance(0.3) })),
      types: [0, 1, 2].map((each) => blankType(random, `T${index}${each}`)),
      extensions: [],
      rpc: undefined,
    };
    world.push(file);
    for (const type of file.types) {
      type.fields = some(random, 4, (each) => newField(random, world, file, each + 1));
      type.nested = some(random, 1, () => blankType(random, "Inner"));
      if (type.nested[0]) type.fields.push({ name: "inner", number: 9, type: "Inner", form: "single", option: "" });
    }
    const messages = spellings(world, file, "message");
    if (messages[0] && random.chance(0.4)) file.rpc = [random.pick(messages), random.pick(messages)];
    if (messages[0] && random.chance(0.3))
      file.extensions.push({ extendee: random.pick(messages), number: 100 + index });
  }
  return world;
}

interface Target {
  random: Random;
  world: World;
  file: File;
  type: Type;
}
const anyTypeName = ({ random, world }: Target) => random.pick(world.flatMap(({ types }) => types)).name;

const MUTATIONS: ((target: Target) => unknown)[] = [
  ({ type }) => (type.kind = type.kind === "enum" ? "message" : "enum"),
  ({ type }) => (type.name += "x"),
  ({ type }) => type.values.reverse(),
  ({ type }) => type.values.pop(),
  ({ type }) => type.values.push([`V${type.values.length + 5}`, type.values.length + 5]),
  ({ type }) => type.fields.pop(),
  ({ type, random }) => (type.option = random.pick(TYPE_OPTIONS[type.kind])),
  ({ type, random, world, file }) => type.fields.unshift(newField(random, world, file, 10 + type.fields.length)),
  ({ type: { fields }, random, world, file }) =>
    fields[0] && fields.splice(0, 1, newField(random, world, file, fields[0].number)),
  (target) => target.type.nested.push(blankType(target.random, anyTypeName(target))),
  (target) => target.file.types.push(blankType(target.random, anyTypeName(target))),
  ({ file }) => file.types.length > 1 && file.types.pop(),
  ({ file, random }) => (file.option = random.pick(FILE_OPTIONS)),
  ({ file, random }) => (file.package = random.pick(PACKAGES)),
  ({ file }) => file.imports[0] && Object.assign(file.imports[0], { public: !file.imports[0].public }),
  ({ file }) => file.imports.pop(),
  ({ file }) => (file.path = file.path.replace("file", "moved")),
  ({ file, world }) => world.splice(world.indexOf(file), 1),
  ({ file, world, random }) => file.types.length > 1 && random.pick(world).types.push(file.types.pop()!),
  ({ file, world, random }) => {
    const extendee =
      random.pick(world.flatMap((each) => each.extensions))?.extendee ?? spellings(world, file, "message")[0];
    if (extendee) file.extensions.push({ extendee, number: 100 + random.below(4) });
  },
  ({ file }) => file.extensions.pop(),
];

export function mutated(random: Random, original: World): World {
  const world = structuredClone(original);
  for (let left = 1 + random.below(2); left > 0; left--) {
    const file = random.pick(world);
    random.pick(MUTATIONS)({ random, world, file, type: random.pick(typesIn(file.types)) });
  }
  return world;
}

function fieldText({ name, number, type, form, option }: Field): string {
  const rest = `${name} = ${number}${option};`;
  if (form === "oneof") return `oneof one_${name} { ${type} ${rest} }`;
  return form === "map" ? `map<string, ${type}> ${rest}` : `${form === "repeated" ? "repeated " : ""}${type} ${rest}`;
}

function typeText({ kind, name, fields, values, nested, option }: Type): string {
  const body =
    kind === "enum"
      ? values.map(([value, number]) => `${name}_${value} = ${number};`)
      : [...fields.map(fieldText), ...nested.map(typeText), "extensions 100 to 199;"];
  return `${kind} ${name} {\n${[option, ...body].join("\n")}\n}`;
}

export function filesOf(world: World): Record<string, string> {
  const textOf = (file: File) => {
    const id = file.path.replace(/\D/g, "");
    return [
      `edition = "2023";\npackage ${file.package};\n${file.option}`,
      ...file.imports.map((each) => `import ${each.public ? "public " : ""}"${each.path}";`),
      ...file.types.map(typeText),
      ...file.extensions.map(
        ({ extendee, number }, each) => `extend ${extendee} { int32 x${id}_${each} = ${number}; }`,
      ),
      file.rpc ? `service S${id} { rpc Call(${file.rpc[0]}) returns (${file.rpc[1]}); }` : "",
    ].join("\n");
  };
  return Object.fromEntries(world.map((file) => [file.path, textOf(file)]));
}
