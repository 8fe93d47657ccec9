// One file that `fix` adds to: the names that it has, and the imports and schemas that it gains.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import { indentAt } from "../../base/text/position.js";
import type { Reference } from "../../places/shapes/shape.js";
import type { Compiler } from "../../program/compiler.js";
import { findAll, isName } from "../../program/syntax.js";
import { lineEndOf } from "../../store/file-edits.js";
import { scriptAt, startWithComments, styleOf, type Import, type Style } from "../imports.js";
import { specifierFor, type Home } from "./homes.js";

export class SourceFile {
  readonly script: ts.SourceFile;
  readonly style: Style;
  readonly imports: Import[] = [];
  /** In the order in which they must be declared. */
  readonly constants: string[] = [];
  /** What it declares anywhere, and the globals that it names. */
  private readonly taken: Set<string>;
  /** By module and exported name. */
  private readonly imported = new Map<string, { local: string; isType: boolean; added?: Import }>();

  /** @param model The file whose style a new one takes. */
  constructor(
    private readonly ts: Compiler,
    readonly home: Home,
    readonly file: string,
    readonly text: string,
    offset = 0,
    private readonly model?: SourceFile,
  ) {
    this.script = scriptAt(ts, file, text, offset, true)!;
    this.style = text === "" && model ? model.style : styleOf(ts, this.script);
    const isMember = (name: ts.Identifier): boolean =>
      isName(name) &&
      (ts.isPropertyAccessExpression(name.parent) ||
        ts.isPropertyAssignment(name.parent) ||
        ts.isJsxAttribute(name.parent) ||
        ts.isTypeElement(name.parent) ||
        ts.isClassElement(name.parent));
    this.taken = new Set(findAll(this.script, ts.isIdentifier).flatMap((name) => (isMember(name) ? [] : name.text)));
    for (const { moduleSpecifier, importClause } of this.script.statements.filter(ts.isImportDeclaration)) {
      const [specifier, bindings] = [(moduleSpecifier as ts.StringLiteral).text, importClause?.namedBindings];
      const names = bindings && ts.isNamedImports(bindings) ? bindings.elements : [bindings ?? importClause];
      for (const each of [...names] as (Partial<ts.ImportSpecifier> | undefined)[]) {
        const exported = bindings && ts.isNamedImports(bindings) ? (each!.propertyName ?? each!.name)!.text : "*";
        if (each?.name)
          this.imported.set(`${specifier} ${exported}`, {
            local: each.name.text,
            isType: !!(importClause?.isTypeOnly || each.isTypeOnly),
          });
      }
    }
  }

  /** The first of some names that is free, or else the last with a number. */
  claim(...wanted: string[]): string {
    let name = wanted.find((each) => !this.taken.has(each));
    for (let count = 2; name === undefined; count++)
      name = [wanted.at(-1)! + count].find((each) => !this.taken.has(each));
    this.taken.add(name);
    return name;
  }

  /** The name by which the schema library is known here. */
  library(): string {
    const { name, aliases, importOf } = this.home.library;
    const known = [aliases[0], "*"]
      .map((each) => this.imported.get(`${name} ${each}`))
      .find((each) => each && !each.isType);
    if (known) return known.local;
    const local = this.claim(...aliases);
    this.imports.push({ specifier: name, name: importOf(local), isType: false });
    this.imported.set(`${name} *`, { local, isType: false });
    return local;
  }

  /** The name of a declaration here. It is imported if it has to be. */
  nameOf(
    { name, file, package: installed }: Pick<Reference, "name" | "file" | "package">,
    isType: boolean,
    otherwise = name,
  ): string {
    if (!installed && (!file || file === this.file)) return name;
    const specifiers = installed
      ? [installed]
      : [this.text || (this.model?.text ?? ""), ""].map((text) => specifierFor(this.home, this.file, text, file!));
    // A package may export a name from a subpath too, as `rxjs/operators` does.
    const isSame = (key: string): boolean =>
      specifiers.some(
        (each) => key === `${each} ${name}` || (!!installed && key.startsWith(`${each}/`) && key.endsWith(` ${name}`)),
      );
    const known = [...this.imported].find(([key]) => isSame(key))?.[1];
    if (known?.added) known.isType = known.added.isType &&= isType;
    if (known && (isType || !known.isType)) return known.local;
    const local = this.claim(name, otherwise);
    const added = { specifier: specifiers[0]!, name: local === name ? name : `${name} as ${local}`, isType };
    this.imports.push(added);
    this.imported.set(`${added.specifier} ${name}`, { local, isType, added });
    return local;
  }

  /** Whether a module is loaded by this file anyway. */
  loads(file: string): boolean {
    const specifiers = [this.text, ""].map((text) => specifierFor(this.home, this.file, text, file));
    return [...this.imported].some(
      ([key, { isType }]) => !isType && specifiers.some((each) => key.startsWith(`${each} `)),
    );
  }

  /** The schemas go below the imports and types at the top, and so exist before any code runs. */
  constantsPatch(): Patch[] {
    const { ts, script, text } = this;
    const runs = (statement: ts.Statement): boolean =>
      !(
        ts.isImportDeclaration(statement) ||
        ts.isExportDeclaration(statement) ||
        ts.isInterfaceDeclaration(statement) ||
        ts.isTypeAliasDeclaration(statement) ||
        ts.isEnumDeclaration(statement)
      ) && !(ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression));
    const first = script.statements.find(runs);
    if (!first || this.constants.length === 0) return [];
    const start = startWithComments(ts, first);
    const gap = /(\n\s*\n|^)\s*$/.test(script.text.slice(0, start)) ? "" : "\n";
    const block = gap + this.constants.map((constant) => `${constant}\n\n`).join("");
    return [[start, start, block.replace(/\n(?!\n)/g, `\n${indentAt(text, start)}`).replaceAll("\n", lineEndOf(text))]];
  }
}
