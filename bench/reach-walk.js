// Asks the compiler which `any`s a user of some packages can read, by walking their exports as that user's code would.
import fs from "node:fs";
import { createRequire, Module } from "node:module";
import path from "node:path";

/** Steps from an export: `client.query().rows[0].name` has five. */
const DEPTH = 7;
/** A generic declaration has endless instantiations. */
const VISITS_PER_DECLARATION = 12;
/** Built-in types that are only ways to deliver their type arguments. */
const CONTAINER = /^(?:Promise(?:Like)?|(?:Readonly)?(?:Array|Map|Set)|\w*(?:Iterable|Iterator|Generator))$/;

/** The project's compiler, with the one function exposed that fills in a signature's type arguments. */
function loadCompiler(root) {
  const file = createRequire(path.join(root, "package.json")).resolve("typescript");
  const text = fs.readFileSync(file, "utf8").replace("const checker = {", "$& getSignatureInstantiation,");
  const compiler = new Module(file);
  compiler._compile(text, file);
  return compiler.exports;
}

/**
 * Gives each declaration at which an `any` comes out, as `{ entry, route, trail }`. The trail lists the declarations
 * that lead there, as `{ file, from, to }` with lines, the nearest first.
 */
export function reachableAny(root, entries) {
  const ts = loadCompiler(root);
  const index = path.join(root, "entries.ts");
  fs.writeFileSync(index, entries.map((name, at) => `import * as entry${at} from "${name}";\n`).join(""));
  const options = {
    strict: true,
    target: "esnext",
    module: "preserve",
    types: ["node"],
    typeRoots: ["node_modules/@types"],
    skipLibCheck: true,
  };
  const program = ts.createProgram([index], ts.convertCompilerOptionsFromJson(options, root).options);
  const checker = program.getTypeChecker();
  const isBuiltIn = (node) => program.isSourceFileDefaultLibrary(node.getSourceFile());

  const found = new Map();
  const visits = new Map();
  const seen = { read: new Set(), write: new Set() };
  const queue = [];
  /** `read` is for a value that the user gets. `write` is for one that the user gives, which may hold callbacks. */
  const step = (from, mode, getType, declaration, text) => {
    if (from.depth >= DEPTH || (declaration && isBuiltIn(declaration))) return;
    if (declaration) visits.set(declaration, (visits.get(declaration) ?? 0) + 1);
    if (visits.get(declaration) > VISITS_PER_DECLARATION) return;
    const at = declaration ?? from.at;
    queue.push({ from, entry: from.entry, mode, getType, at, route: from.route + text, depth: from.depth + 1 });
  };

  function member(from, mode, symbol, name = symbol.name) {
    const [declaration] = symbol.declarations ?? [];
    const isHidden =
      declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    if (!declaration || isHidden || /^[_#]/.test(symbol.name.replace(/^__@/, ""))) return;
    step(from, mode, () => checker.getTypeOfSymbol(symbol), declaration, `.${name}`);
  }

  /** With its type arguments left out: one that an argument supplies stays opaque, since that value is the user's own. */
  function called(signature) {
    const typeArguments = [];
    for (const parameter of signature.typeParameters ?? []) {
      if (isSupplied(parameter, signature)) typeArguments.push(parameter);
      else typeArguments.push(fallbackOf(parameter, signature, typeArguments));
    }
    return typeArguments.length > 0 ? checker.getSignatureInstantiation(signature, typeArguments, false) : signature;
  }

  function fallbackOf(parameter, signature, earlier) {
    const fallback = parameter.getDefault() ?? parameter.getConstraint() ?? checker.getUnknownType();
    return earlier[signature.typeParameters.indexOf(fallback)] ?? fallback;
  }

  function isSupplied(parameter, { declaration }) {
    const isValue = (node) =>
      ts.isTypeReferenceNode(node) && node.typeName.getText() === parameter.symbol.name
        ? true
        : ts.isFunctionTypeNode(node)
          ? isValue(node.type)
          : !(ts.isTypeReferenceNode(node) && parameter.getDefault()) && ts.forEachChild(node, isValue);
    return declaration?.parameters.some(({ type }) => type && isValue(type));
  }

  function parametersOf(from, mode, signature) {
    for (const parameter of signature.parameters) {
      step(from, mode, () => checker.getTypeOfSymbol(parameter), parameter.valueDeclaration, `(${parameter.name})`);
    }
  }

  function write(place, type) {
    if (type.symbol?.name === "globalThis") return;
    const signatures = type.getCallSignatures();
    // A function that fits several signatures takes its parameter types from the last, in the forms of the rewrite.
    if (signatures.length > 0) return parametersOf(place, "read", signatures.at(-1));
    if (checker.isArrayType(type)) return step(place, "write", () => checker.getTypeArguments(type)[0], undefined, "");
    // Options hold callbacks. A class's instance comes from the library.
    if (type.symbol?.flags & ts.SymbolFlags.Class) return;
    const isHook = ({ flags }) => !(flags & ts.SymbolFlags.Method) || flags & ts.SymbolFlags.Optional;
    for (const property of type.getProperties().filter(isHook)) member(place, "write", property);
  }

  function read(place, type) {
    if (type.symbol?.name === "globalThis") return;
    if (checker.isTupleType(type) || (CONTAINER.test(type.symbol?.name) && type.symbol.declarations.some(isBuiltIn))) {
      const held = checker.getTypeArguments(type);
      const delivered = /Itera|Generator/.test(type.symbol?.name) ? held.slice(0, 1) : held;
      return delivered.forEach((item) => step(place, "read", () => item, undefined, "[]"));
    }
    if (type.getProperty("then")) step(place, "read", () => checker.getAwaitedType(type), undefined, " awaited");
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()].map(called)) {
      step(place, "read", () => signature.getReturnType(), signature.declaration, "()");
      parametersOf(place, "write", signature);
    }
    // For a key that is not declared, a narrower index signature goes before the one for `string`.
    const indexes = checker.getIndexInfosOfType(type);
    const key =
      indexes.find(({ keyType }) => keyType.isIntersection()) ??
      indexes.find(({ keyType }) => keyType.flags & ts.TypeFlags.String);
    if (key) step(place, "read", () => key.type, undefined, "[key]");
    for (const property of type.getProperties()) member(place, "read", property);
  }

  program.getSourceFile(index).statements.forEach(({ moduleSpecifier }, at) => {
    const module = checker.getSymbolAtLocation(moduleSpecifier);
    if (!module) throw new Error(`${entries[at]} has no declarations in ${root}. Install it, or its @types package.`);
    const start = { entry: entries[at], route: "", depth: 0 };
    for (const exported of new Set([...checker.getExportsOfModule(module), module.exports.get("export=")])) {
      const symbol = exported?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      if (symbol?.flags & ts.SymbolFlags.Value) member(start, "read", symbol, exported.name);
      // A package of types alone has nothing to call, and describes the handlers that users write.
      else if (symbol?.flags & ts.SymbolFlags.TypeAlias && symbol.name.endsWith("Handler")) {
        step(start, "write", () => checker.getDeclaredTypeOfSymbol(symbol), symbol.declarations[0], `.${symbol.name}`);
      }
    }
  });

  for (const place of queue) {
    const whole = place.getType();
    for (const type of whole?.isUnion() ? whole.types : whole ? [whole] : []) {
      if (type === checker.getAnyType()) {
        if (place.mode === "read" && !found.has(place.at)) found.set(place.at, place);
      } else if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) {
        // `any[]` is one type wherever it is written, and each place counts.
        if (
          seen[place.mode].has(type) &&
          type.getProperties().some(({ declarations }) => !declarations?.some(isBuiltIn))
        )
          continue;
        seen[place.mode].add(type);
        (place.mode === "read" ? read : write)(place, type);
      }
    }
  }

  const linesOf = (node) => {
    const file = node.getSourceFile();
    const [from, to] = [node.getStart(), node.end].map((at) => file.getLineAndCharacterOfPosition(at).line + 1);
    return { file: path.relative(root, file.fileName), from, to };
  };
  /** The declaration, then the aliases and defaults that it names, and the defaults of what encloses it. */
  const sourcesOf = (declaration) => {
    const sources = new Set([declaration]);
    const collect = (node) => {
      const name = ts.isTypeReferenceNode(node) ? checker.getSymbolAtLocation(node.typeName) : undefined;
      const symbol = name?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(name) : name;
      for (const named of symbol?.declarations?.filter((one) => !isBuiltIn(one)) ?? []) {
        const isObject = ts.isInterfaceDeclaration(named) || ts.isClassDeclaration(named);
        const parts = isObject ? [...(named.typeParameters ?? []), ...(named.heritageClauses ?? [])] : [named];
        for (const part of [...parts, ...(named.members?.filter(ts.isIndexSignatureDeclaration) ?? [])])
          sources.add(part);
      }
      ts.forEachChild(node, collect);
    };
    if (!ts.isClassDeclaration(declaration) && !ts.isModuleDeclaration(declaration) && !ts.isSourceFile(declaration))
      for (const source of sources) if (sources.size < 200) collect(source);
    return [...sources];
  };
  return [...found.values()].map((place) => {
    const trail = [];
    for (let at = place; at.at; at = at.from) trail.push(at.at);
    return { entry: place.entry, route: place.route, trail: [...new Set(trail)].flatMap(sourcesOf).map(linesOf) };
  });
}
