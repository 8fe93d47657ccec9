import { ts } from "ts-morph";
import {
  findAncestor,
  isEnumDeclaration,
  isExportAssignment,
  isExportSpecifier,
  isExternalModuleReference,
  isIdentifier,
  isImportClause,
  isImportEqualsDeclaration,
  isImportTypeNode,
  isIntersectionTypeNode,
  isLiteralTypeNode,
  isNamespaceExport,
  isNamespaceExportDeclaration,
  isNamespaceImport,
  isPropertyAccessExpression,
  isQualifiedName,
  isSourceFile,
  isStatement,
  isStringLiteral,
  isStringLiteralLike,
  isTypeQueryNode,
  isVariableDeclaration,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { memoize } from "../../base/collections.js";
import { ANYTHING, type Meanings, meaningsOf, meaningsWantedFor } from "./meanings.js";
import type { Surroundings } from "./surroundings.js";
import { ASSIGNED, containerOf, declaresGlobals, isContainer, tableOf } from "./tables.js";

/** All the declarations that merge into one thing. A module is its file, or its blocks. */
export type Entity = readonly ts.Declaration[];

const NOTHING: Entity = [];

/**
 * Finds what the names in declaration files refer to, by the compiler's rules. The compiler itself must first bind
 * every member and parameter of every file, which costs more than all of the analysis that asks.
 */
export class Resolver {
  /** For each declaration that merges with a `declare module` block: all the declarations of that merge. */
  private readonly augmented = new Map<ts.Node, Entity>();
  private readonly following = new Set<ts.Node>();

  constructor(private readonly surroundings: Surroundings) {
    for (const block of surroundings.augmentations) {
      const module = this.moduleAt(block.name);
      if (module.length === 0) continue;
      // If the module only re-exports the name, the augmentation adds to it in the file that declares it.
      const passesOn = module.some((part) => isContainer(part) && tableOf(part).stars.length > 0);
      for (const [name, added] of tableOf(block).exports) {
        if (passesOn || this.declaredIn(module, name).some(isAlias)) this.join(this.exportOf(module, name), added);
      }
      this.join(module, [block]);
    }
  }

  /** What a name, plain or dotted, or a module's specifier stands for. */
  entityAt(name: ts.Node): Entity {
    if (isIdentifier(name)) {
      let user = name.parent;
      while (isQualifiedName(user)) user = user.parent;
      if (!isImportTypeNode(user)) return this.lookUp(name.text, name, meaningsWantedFor(name));
      return isLiteralTypeNode(user.argument)
        ? this.exportOf(this.entityAt(user.argument.literal), name.text)
        : NOTHING;
    }
    if (isStringLiteralLike(name)) return this.moduleAt(name);
    if (!isQualifiedName(name) && !isPropertyAccessExpression(name)) return NOTHING;
    const [left, right] = isQualifiedName(name) ? [name.left, name.right] : [name.expression, name.name];
    const owner = this.entityAt(left);
    const isGlobal = (isIdentifier(left) && left.text === "globalThis") || owner.some(isGlobalObject);
    return isGlobal ? this.global(right.text) : this.exportOf(owner, right.text);
  }

  /** For a declaration that is a statement, or a variable of one. */
  entityOf(declaration: ts.Declaration): Entity {
    if (isSourceFile(declaration)) return this.withAugmentations([declaration]);
    const { name } = declaration as ts.NamedDeclaration;
    if (name && isStringLiteral(name)) {
      const module = this.withAugmentations(this.surroundings.moduleAt(name));
      return this.augmented.get(declaration) ?? (module.includes(declaration) ? module : [declaration]);
    }
    const container = containerOf(declaration);
    const { locals, exports } = tableOf(container);
    const own = name && isIdentifier(name) ? name.text : "default";
    const exported = [own, "default"].find((key) => exports.get(key)?.includes(declaration));
    if (exported === undefined)
      return this.withAugmentations(locals.get(own)?.filter((other) => !isAlias(other)) ?? [declaration]);
    const merged = declaresGlobals(container)
      ? this.globalsNamed(own)
      : this.declaredIn(this.entityOf(container), exported);
    // The scope may not load this file's globals, as with a worker library beside the DOM.
    return this.withAugmentations(
      merged.includes(declaration) ? merged.filter((other) => !isAlias(other)) : [declaration],
    );
  }

  private readonly global = memoize((name: string): Entity => {
    const declared = this.globalsNamed(name);
    return this.followed(declared.length > 0 ? declared : (this.surroundings.umd.get(name) ?? NOTHING));
  });

  private lookUp(name: string, from: ts.Node, wanted: Meanings): Entity {
    const fits = (entity: Entity): boolean => entity.some((declaration) => meaningsOf(declaration) & wanted);
    for (let container = containerOf(from); ; container = containerOf(container)) {
      if (!declaresGlobals(container) || tableOf(container).locals.has(name)) {
        const locals = tableOf(container).locals.get(name) ?? NOTHING;
        const local = this.followed(this.wholesOf(locals));
        // An import that leads nowhere still hides the outer names.
        if (fits(local) || (local.length === 0 && locals.some((one) => !this.following.has(one)))) return local;
        // The other declarations of a namespace or module are in scope too, but not what it only lists as exports.
        const merged = this.declaredIn(this.entityOf(container), name);
        const shared = this.followed(merged.filter((one) => !isExportSpecifier(one) && !isNamespaceExport(one)));
        if (fits(shared)) return shared;
      }
      if (isSourceFile(container)) return fits(this.global(name)) ? this.global(name) : NOTHING;
    }
  }

  /**
   * A file can open one namespace thousands of times, so the merged namespace is looked up once and not for each block.
   */
  private wholesOf(parts: Entity): Entity {
    const wholes = new Set<ts.Declaration>();
    for (const part of parts) {
      if (!wholes.has(part)) for (const other of isAlias(part) ? [part] : this.entityOf(part)) wholes.add(other);
    }
    return [...wholes];
  }

  private exportOf(owner: Entity, name: string, seen = new Set<ts.Node>()): Entity {
    const declared = this.declaredIn(owner, name);
    if (declared.length > 0) return this.followed(declared);
    for (const part of name === "default" ? [] : owner) {
      if (!isContainer(part) || seen.has(part)) continue;
      seen.add(part);
      for (const specifier of tableOf(part).stars) {
        const found = this.exportOf(this.moduleAt(specifier), name, seen);
        if (found.length > 0) return found;
      }
    }
    return NOTHING;
  }

  private declaredIn(owner: Entity, name: string): Entity {
    let found = NOTHING;
    for (const part of owner) {
      const own = isEnumDeclaration(part)
        ? part.members.filter((member) => memberName(member) === name)
        : isContainer(part) && tableOf(part).exports.get(name);
      if (own) found = found.length === 0 ? own : [...found, ...own];
    }
    return found;
  }

  private readonly globalsNamed = memoize((name: string): Entity => this.declaredIn(this.surroundings.globals, name));

  /** With `export =`, a module is whatever it exports. */
  private moduleAt(specifier: ts.Node | undefined): Entity {
    if (!specifier || !isStringLiteralLike(specifier)) return NOTHING;
    const module = this.surroundings.moduleAt(specifier);
    const assigned = this.declaredIn(module, ASSIGNED);
    return assigned.length > 0 ? this.followed(assigned) : this.withAugmentations(module);
  }

  /** Replaces imports and exports by what they lead to. */
  private followed(declarations: Entity): Entity {
    if (!declarations.some(isAlias)) return this.withAugmentations(declarations);
    const targets = declarations.flatMap((declaration) => {
      if (!isAlias(declaration)) return declaration;
      if (this.following.has(declaration)) return NOTHING;
      this.following.add(declaration);
      const target = this.targetOf(declaration);
      this.following.delete(declaration);
      return target;
    });
    return this.withAugmentations(declarations.length === 1 ? targets : [...new Set(targets)]);
  }

  private targetOf(alias: Alias): Entity {
    if (isExportAssignment(alias)) return this.entityAt(alias.expression);
    if (isNamespaceExportDeclaration(alias)) {
      const assigned = this.declaredIn([alias.getSourceFile()], ASSIGNED);
      return this.followed(assigned.length > 0 ? assigned : [alias.getSourceFile()]);
    }
    if (isImportEqualsDeclaration(alias)) {
      const { moduleReference: reference } = alias;
      return this.entityAt(isExternalModuleReference(reference) ? reference.expression : reference);
    }
    const { moduleSpecifier } = findAncestor(alias, isStatement) as ts.ImportDeclaration | ts.ExportDeclaration;
    if (isNamespaceImport(alias) || isNamespaceExport(alias)) return this.moduleAt(moduleSpecifier);
    const name = isImportClause(alias) ? "default" : (alias.propertyName ?? alias.name).text;
    if (!moduleSpecifier) return this.lookUp(name, alias, ANYTHING);
    const module = this.moduleAt(moduleSpecifier);
    const exported = this.exportOf(module, name);
    // The default import of a module that has no default export is the module itself.
    return exported.length === 0 && name === "default" ? module : exported;
  }

  private withAugmentations(declarations: Entity): Entity {
    if (!declarations.some((declaration) => this.augmented.has(declaration))) return declarations;
    const wholes = new Set(declarations.map((declaration) => this.augmented.get(declaration)));
    if (wholes.size <= 1) return [...wholes][0] ?? declarations;
    return [...new Set([...[...wholes].flatMap((whole) => whole ?? []), ...declarations])];
  }

  private join(entity: Entity, added: Entity): void {
    const whole = this.withAugmentations([...new Set([...entity, ...added])]);
    if (entity.length > 0) for (const part of whole) this.augmented.set(part, whole);
  }
}

type Alias =
  | ts.ImportClause
  | ts.ImportSpecifier
  | ts.NamespaceImport
  | ts.ImportEqualsDeclaration
  | ts.ExportSpecifier
  | ts.NamespaceExport
  | ts.ExportAssignment
  | ts.NamespaceExportDeclaration;

const ALIAS_KINDS = new Set([
  ...[SyntaxKind.ImportClause, SyntaxKind.ImportSpecifier, SyntaxKind.NamespaceImport],
  ...[SyntaxKind.ImportEqualsDeclaration, SyntaxKind.ExportSpecifier, SyntaxKind.NamespaceExport],
  ...[SyntaxKind.ExportAssignment, SyntaxKind.NamespaceExportDeclaration],
]);

function isAlias(node: ts.Node): node is Alias {
  return ALIAS_KINDS.has(node.kind);
}

function memberName({ name }: ts.EnumMember): string | undefined {
  return "text" in name ? name.text : undefined;
}

/** `var window: Window & typeof globalThis` */
function isGlobalObject(node: ts.Node): boolean {
  const type = isVariableDeclaration(node) ? node.type : undefined;
  const parts = type && isIntersectionTypeNode(type) ? type.types : [type];
  return parts.some((part) => part && isTypeQueryNode(part) && part.exprName.getText() === "globalThis");
}
