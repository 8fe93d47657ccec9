import type { ts } from "ts-morph";
import type { Profile, Reason, TransformSettings } from "./catalogue.js";

/** Offsets into the original text. */
export type Range = [start: number, end: number];

/** Replaces a range with new text and with other ranges of the original, in which nested patches still apply. */
export type Patch = [start: number, end: number, ...pieces: (string | Range)[]];

/**
 * What an edit does to types, which tells verification what it can break and how to trace an error back to it.
 * - `strict-parameters`: a method's parameters are compared in one direction only.
 * - `variance`: a type parameter gets `in` or `out`.
 * - `unknown`: a type that was `any`, or was inferred, becomes `unknown`.
 * - `redeclaration`: a declaration gives way to another kind, with the same name and the same values.
 * - `members-only`: a place that takes an enum stops taking other numbers.
 * - `anything`: none of these. Every statement that can see it is checked in full.
 */
export type Effect = "strict-parameters" | "variance" | "unknown" | "redeclaration" | "members-only" | "anything";

/** One decision, which can be withdrawn alone. */
export interface Edit {
  node: ts.Node;
  patches: Patch[];
  effect: Effect;
  /**
   * What must hold if another package declares the same member, variable, enum or default:
   * `alone` edits are dropped, and `together` edits stand only if that package makes them too.
   */
  merging?: "alone" | "together";
  /** It replaces a milder edit of the same node, which stands for both in reports. */
  tightens?: boolean;
}

export interface Kept {
  node: ts.Node;
  reason: Reason;
  /** The declaration that needs it. */
  detail?: string;
  /** The id of the convention that keeps it. */
  convention?: string;
}

export type Decision = Edit | Kept;

/** How a generic declaration uses a type parameter, as seen by whoever holds or calls it. */
export interface Variance {
  /** Values come out. */
  produced: boolean;
  /** Values go in. Queries such as `includes(x: T)` count only if no value comes out. */
  consumed: boolean;
  /** They go in by something other than a class's method, so `Type<string>` is no `Type<unknown>`. */
  comparedStrictly: boolean;
  /** Values go into a method that only answers a question or returns a new collection. */
  queried: boolean;
  /** A conditional, `keyof` or mapped type looks inside it, so `any` and `unknown` give different shapes. */
  inspected: boolean;
  /** So does the type of an input, as in `set(key: keyof T)`. */
  shapesInput: boolean;
  /** It is the value of a string index signature. */
  indexed: boolean;
  /** It is the instance type of a constructor, as in `new () => T`. */
  constructed: boolean;
}

/** How the declarations of its own package use a named type. */
export interface Usage {
  /** The library takes values of it. */
  passed: boolean;
  /** It does so other than through a bound or a conditional type's test. */
  taken: boolean;
  /** The library hands out values of it. */
  returned: boolean;
  /** It hands them out in a promise, or a stream. */
  promised: boolean;
  /** Users may build values of it: it is passed, or nothing in the package says how it is used. */
  written: boolean;
  /** It is the bound of a type parameter: `F extends Callback`. */
  constraint: boolean;
  /** A conditional type tests for it: `F extends Callback ? A : B`. */
  matched: boolean;
}

export type ObjectType = ts.InterfaceDeclaration | ts.ClassDeclaration;
export type NamedType = ObjectType | ts.TypeAliasDeclaration;
/** What can have members. */
export type Owner = ObjectType | ts.TypeLiteralNode;
export type Method = ts.MethodSignature | ts.MethodDeclaration;
export type TypeReference = ts.TypeReferenceNode | ts.ExpressionWithTypeArguments | ts.ImportTypeNode;

/** What a transform may know beyond the syntax of its file. */
export interface Analysis {
  /** The declarations that a reference names, through imports and re-exports. */
  declarationsOf: (reference: TypeReference) => readonly ts.Declaration[];
  /** The type parameters that a reference's arguments fill. */
  parametersOf: (reference: TypeReference) => readonly ts.TypeParameterDeclaration[];
  /** Every declaration that merges into the same symbol, this one included. */
  mergedDeclarations: (declaration: ts.NamedDeclaration) => readonly ts.Declaration[];
  /** Whether a type is `any`, a union that it absorbs, or an alias of either. */
  isAny: (type: ts.TypeNode) => boolean;
  /** Whether a type's undeclared keys are `any`: `Record<string, any>`, `{ [key: string]: any }`, or a name for either. */
  isAnyDictionary: (type: ts.TypeNode) => boolean;
  /** Whether a declaration is an alias of `{ [K in Keys]: any }`. */
  mapsToAny: (declaration: ts.Declaration) => boolean;
  /** Whether a statement has an `any`: written out, left implicit, or reached through an alias or an omitted argument. */
  holdsAny: (statement: ts.Statement) => boolean;
  /** A statement's classes, interfaces and type literals that have a method or a type parameter, outermost first. */
  ownersIn: (statement: ts.Statement) => readonly Owner[];
  /** Whether a declaration is in the package that is being rewritten. */
  isOwn: (declaration: ts.Node) => boolean;
  /** Every declaration of every type that a type extends or implements, nearest first. */
  ancestorsOf: (type: ObjectType) => readonly ObjectType[];
  /** Whether a declaration is in the standard library. */
  isBuiltIn: (declaration: ts.Node) => boolean;
  /** Whether a class can inherit this type's members. */
  isExtendable: (owner: NamedType | ts.TypeLiteralNode) => boolean;
  /** The members of the same name in the types that a member's owner extends or implements. */
  overriddenBy: (member: ts.NamedDeclaration) => readonly ts.NamedDeclaration[];
  /** Whether it belongs to a hierarchy of generic interfaces whose methods only query or return a new collection. */
  isCollection: (owner: ts.Node) => boolean;
  /** Whether it is one of several generic overloads that an heir in its package declares again with other parameters. */
  isRedeclared: (method: Method) => boolean;
  varianceOf: (parameter: ts.TypeParameterDeclaration) => Variance;
  /** The type parameters of enclosing types, and `this`, whose values go into a method. */
  consumedBy: (method: Method) => (ts.TypeParameterDeclaration | "this")[];
  /** Whether a method's parameter looks inside a type parameter of the enclosing type, as `Readonly<P>` and `keyof T` do. */
  isInspectedBy: (parameter: ts.ParameterDeclaration) => boolean;
  /** Whether the package writes `Type<unknown>` to mean any such type, which only works while it is covariant. */
  standsForAll: (parameter: ts.TypeParameterDeclaration) => boolean;
  /** Whether the package writes `T extends Type<Key>` to mean any `Type<K extends Key>`, even one that takes a `K`. */
  isWidenedToBound: (parameter: ts.TypeParameterDeclaration) => boolean;
  /** Whether the package declares a method again, as in `Omit<Owner, "m"> & { m(): void }`. */
  isReplaced: (owner: NamedType, method: Method) => boolean;
  usageOf: (type: NamedType) => Usage;
  /** Whether values of a generic type are built by the package's functions only to be passed back to it. */
  isHandle: (type: NamedType) => boolean;
  /** For a member of a type literal: the type that the literal seems made to fit, if that gives the member a precise type. */
  typeThatNeeds: (member: ts.TypeElement) => NamedType | undefined;
  valueOf: (member: ts.EnumMember) => string | number | undefined;
}

/** Which way the values at a place travel: `in` to the library, `out` to its user, or `both`. */
export type Direction = "in" | "out" | "both";

/** What a transform may know about enums, which are declared in one package and taken in others. */
export interface EnumAnalysis {
  /** A statement's references to an enum, to one of its members, or to an alias of a union that holds either. */
  referencesIn: (statement: ts.Statement) => readonly TypeReference[];
  /** Nothing for a reference that is only computed with, as in `keyof`, a constraint or a conditional type's test. */
  directionOf: (reference: TypeReference) => Direction | undefined;
  /** Those of the package that declares it. Nothing if that package is left alone. */
  settingsOf: (declaration: ts.EnumDeclaration) => { transforms: TransformSettings; keep: string[] } | undefined;
  /**
   * Why its declaration must stay an enum, if it must: one of the project's own takes a value from it, which the compiler
   * copies into the JavaScript, or a decorator's argument takes it, which a framework's compiler evaluates.
   */
  reasonToStay: (declaration: ts.EnumDeclaration) => "value-source" | "decorator-argument" | undefined;
}

export interface Context {
  analysis: Analysis;
  enums: EnumAnalysis;
  profile: Profile;
  transforms: TransformSettings;
  /** Declarations, by dotted name, in which no convention keeps an `any`. */
  close: string[];
  isStandardLibrary: boolean;
  /** Whether every compiler that reads the file has `NoInfer`. */
  hasNoInfer: boolean;
  /** Whether a tsconfig of the project has `noImplicitAny` off. */
  allowsImplicitAny: boolean;
}

/** Gets one file's statements, with namespaces and ambient modules opened. It changes no node and reads no file. */
export type Transform = (statements: ts.Statement[], context: Context) => Decision[];
