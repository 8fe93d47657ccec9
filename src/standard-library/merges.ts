// Bundles are planned without the project's packages, yet those merge with them.
import type { ts as TypeScript } from "@ts-morph/common";
import { groupBy } from "../base/collections.js";
import type { Warning } from "../base/warning.js";
import { labelOf } from "../base/wording.js";
import type { InputPackage } from "../engine/model/contract.js";
import { readOriginal } from "../engine/model/input-files.js";
import type { InspectedPackage } from "../install/inventory.js";
import { inMemory } from "./compiler.js";
import { asOnDisk } from "./sound-library.js";
import { globalStatementsOf, parse, ts } from "./syntax.js";

type Interface = TypeScript.InterfaceDeclaration;

const STAND_IN_ROOT = "/future-augmentations";
/** The type of `import.meta`. Every other built-in object is found through a global variable. */
const IMPORT_META = "ImportMeta";
const GLOBAL_BLOCK = /\bglobal\s*\{/;
const MODULE_SYNTAX = /^(import|export)\b/m;

/**
 * Packages add overloads to the library's single objects (`console`, `JSON`, `Object`), and a property takes none.
 * This package adds one to each of their methods, so that the planner leaves them methods and still closes their
 * `any`s. Nobody implements these interfaces, so strict parameters would catch little there.
 */
export function standInForAugmentations(library: InputPackage): InputPackage {
  const statements = library.files.flatMap((file) => globalStatementsOf(parse(file.path, readOriginal(file).text)));
  const variables = statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations);
  const typeOfVariable = new Map(variables.map(({ name, type }) => [name.getText(), type?.getText()]));
  const variableTypes = new Set(typeOfVariable.values());
  // `document` is a `Document`, but there is also a constructor of that name, and so there are others.
  const isSingle = (name: string): boolean =>
    name === IMPORT_META || (variableTypes.has(name) && (typeOfVariable.get(name) ?? name) === name);

  const lines = statements
    .filter(ts.isInterfaceDeclaration)
    .filter(({ name, typeParameters }) => !typeParameters && isSingle(name.text))
    .flatMap(({ name, members }) =>
      members
        .filter(ts.isMethodSignature)
        .map(
          (method) =>
            `interface ${name.text} { ${method.name.getText()}${method.questionToken ? "?" : ""}(_: never): never }`,
        ),
    );
  const files = [inMemory(`${STAND_IN_ROOT}/index.d.ts`, [...new Set(lines)].sort().join("\n"))];
  return {
    name: "future augmentations",
    version: "",
    root: STAND_IN_ROOT,
    kind: "library",
    packageJsonHash: "",
    files,
  };
}

/** Names the declarations of the project and its packages, as they are on disk, that cannot merge with the bundles. */
export function mergeNotices(bundleTexts: string[], packages: InspectedPackage[]): Warning[] {
  const declared = packages.map((inspected) => ({ found: inspected.found, interfaces: globalInterfacesOf(inspected) }));
  if (declared.every(({ interfaces }) => interfaces.length === 0)) return [];
  const bundled = groupBy(
    bundleTexts.flatMap((text) => globalStatementsOf(parse("bundle.d.ts", text)).filter(ts.isInterfaceDeclaration)),
    ({ name }) => name.text,
  );
  return declared.flatMap(({ found, interfaces }): Warning[] => {
    const names = interfaces.flatMap((theirs) =>
      (bundled.get(theirs.name.text) ?? []).flatMap((ours) => clashes(ours, theirs)),
    );
    if (names.length === 0) return [];
    const message =
      `${found.kind === "project" ? "This project" : labelOf(found)} has declarations that cannot merge with the bundles. ` +
      `If you compile them together, add to "overrides.typescript.keep": ${JSON.stringify([...new Set(names)].sort())}.`;
    return [{ code: "lib-merge", message }];
  });
}

function globalInterfacesOf(inspected: InspectedPackage): Interface[] {
  return asOnDisk(inspected).files.flatMap((file) => {
    const { text } = readOriginal(file);
    if (!GLOBAL_BLOCK.test(text) && MODULE_SYNTAX.test(text)) return [];
    try {
      return globalStatementsOf(parse(file.path, text)).filter(ts.isInterfaceDeclaration);
    } catch (error) {
      // Nested too deeply for the parser, and so for the user's compiler too.
      if (error instanceof RangeError) return [];
      throw error;
    }
  });
}

/** A default that is closed on our side only, or a method of theirs where we have a property. */
function clashes(ours: Interface, theirs: Interface): string[] {
  const hasOtherDefault = ours.typeParameters?.some(
    (parameter, index) =>
      parameter.default?.kind === ts.SyntaxKind.UnknownKeyword &&
      theirs.typeParameters?.[index]?.default?.kind === ts.SyntaxKind.AnyKeyword,
  );
  const methods = new Set(theirs.members.filter(ts.isMethodSignature).map(({ name }) => name.getText()));
  const properties = ours.members.filter(ts.isPropertySignature).filter(({ name }) => methods.has(name.getText()));
  return hasOtherDefault ? [ours.name.text] : properties.map(({ name }) => `${ours.name.text}.${name.getText()}`);
}
