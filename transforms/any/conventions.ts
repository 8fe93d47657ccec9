// Every rule that keeps an `any` because of a name. `veto.ts` overrules them all where a declaration shows outside data.
import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis } from "../contract.js";
import * as is from "./structures.js";

/**
 * What a row looks at, and keeps every `any` of: a whole `declaration`, a signature's `result`, the
 * `value` of a variable or property, either of those two (`member`), or what fills a type parameter (`argument`).
 */
export type Position = "declaration" | "result" | "value" | "member" | "argument";

export interface Convention {
  id: string;
  reason: Reason;
  position: Position;
  /** Tested against the name that `diff` prints, such as `Service.instant`. A type parameter is named `Reply<Body>`. */
  name?: RegExp;
  /** Tested against the names of a signature's parameters, such as `target,key`. */
  parameters?: RegExp;
  needs?: (node: ts.Node, analysis: Analysis) => boolean;
  closedInStrict?: true;
  why: string;
  /** Declarations whose `any` this row keeps, and look-alikes whose `any` is closed. A test rewrites them all. */
  keeps: string[];
  closes: string[];
}

export const DECORATOR_NAME = /[dD]ecorator(?:Factory|Function|Fn)?$/;
export const DECORATOR_PARAMETERS =
  /^_?(?:target|proto|constructor|ctor)\w*(?:,_?(?:(?:prop|property|method|member|target)(?:Key|Name)?|key|name)\b|$)/;
const OWN = { reason: "own-value", closedInStrict: true } as const;

// prettier-ignore
export const CONVENTIONS: Convention[] = [
  { id: "decorator-type", reason: "decorator", position: "result", name: DECORATOR_NAME,
    needs: is.allAny, why: "The compiler takes a decorator's result only if it is `void` or `any`.",
    keeps: ["interface FieldDecorator { (alias: string): any }"], closes: ["function loadDecorator(path: string): any"] },
  { id: "decorator-parameters", reason: "decorator", position: "result", parameters: DECORATOR_PARAMETERS,
    needs: is.decoratingObject, why: "These are the parameters of a legacy decorator.",
    keeps: ["function sealed(): (target: any) => any", "function bound(target: object, key: string): any"],
    closes: ["function send(target: string, key: string): any", "function invoke(target: object, key: string): any"] },
  { id: "component-function", reason: "component", position: "result", name: /(?:^|\.)[A-Z][^.]*$|^$/,
    parameters: /^_*props\b/, needs: is.allAny, why: "JSX refuses a component whose result is `unknown`.",
    keeps: ["function Select(props: object): any"], closes: ["function render(props: string): any"] },
  { id: "component-value", reason: "component", position: "value", name: /(?:^|\.)[A-Z]\w*[a-z]\w*$/,
    needs: is.anyVariable, why: "JSX refuses an `unknown` as a tag, and some templates compile to such a global.",
    keeps: ["const Fragment: any"], closes: ["const CONFIG: any", "interface Row { Name: any }"] },
  { id: "capitalised-function", reason: "decorator", position: "result", name: /(?:^|\.)[A-Z]\w*[a-z]\w*$/,
    needs: is.standaloneAny, why: "Decorator factories and components are named so, and the compiler takes their results.",
    keeps: ["function Column(name: string): any"], closes: ["function Query(sql: string): any", "function JSONParse(text: string): any"] },
  { id: "template-helper", reason: "generated", position: "declaration", name: /(?:^|\.)__[a-zA-Z]\w*[^_]$/,
    why: "A template's type checker calls it, in code that you cannot change.",
    keeps: ["function __template_any(): any"], closes: ["const __STATE__: any"] },
  { id: "compiler-member", reason: "generated", position: "value", name: /(?:^|\.)\$\$/, needs: is.allAny,
    why: "Only a framework's compiler reads it.",
    keeps: ["class Part { $$slots: any }"], closes: ["class Part { $data: any }"] },
  { id: "macro", reason: "generated", position: "result", name: /^\$[a-z]\w*$/, parameters: /^$/, needs: is.standaloneAny,
    why: "A framework's compiler replaces the call, and gives it the type that you write beside it.",
    keeps: ["function $props(): any"], closes: ["function $ajax(url: string): any"] },
  { id: "matcher", reason: "stand-in", position: "result", needs: is.allAny,
    name: /(?:\bExpect(?![a-z])|Matchers)\w*\.\w+$|(?:^|\.)any(?:thing|[A-Z]\w*)$|[a-z]Containing$/,
    why: "It stands wherever a test puts it.",
    keeps: ["interface Expect { any(kind: Function): any }", "function anyNumber(): any"], closes: ["function any(name: string): any"] },
  { id: "test-double", reason: "stand-in", position: "result", needs: is.allAny,
    name: /(?:\b(?:mock|spy|stub|fake)|Mock|Spy|Stub|Fake)(?:ed)?(?![a-z])\w*$/, why: "It stands in for any object or function.",
    keeps: ["function createSpyObject(methods: string[]): any"], closes: ["function mockingbird(): any"] },
  { id: "handler-factory", reason: "wiring", position: "argument", needs: is.besideHandlerResult, closedInStrict: true,
    why: "Its neighbour is a handler, and both are only ever handed on to a server.",
    keeps: ["interface Guard<Start = () => void, Each = any> { start(): Start; each(): Each }"],
    closes: ["interface Store<Stop = () => void, Item = any> { watch(): Stop; first: Item }"] },
  { id: "require", ...OWN, position: "result", name: /(?:^|\.)require$|Require(?:Function)?$/, parameters: /^\w+$/,
    why: "The modules are yours.",
    keeps: ["function require(id: string): any"], closes: ["function require(id: string): Promise<any>"] },
  { id: "translation", ...OWN, position: "result", name: /(?:^|\.)\$?(?:t|translate)$|(?:Translat(?:e|or|ion)(?![a-z])|I18n)(?!\w*Client\.)/,
    why: "You wrote the texts.", keeps: ["function t(key: string): any", "class TranslateService { instant(key: string): any }"],
    closes: ["function translate(text: string): Promise<any>", "class TranslateClient { detect(text: string): any }"] },
  { id: "test-harness", ...OWN, position: "member", name: /(?:Fixture|Harness|\bDebug(?:Element|Node)|\bTest[A-Z]\w*)\.[^.]+$/,
    why: "It only hands back the test's own component or request.", keeps: ["class ViewFixture { element: any }"],
    closes: ["interface TestResult { body: any }; function run(): Promise<TestResult[]>"] },
  { id: "injected-response", ...OWN, position: "result", name: /\bResponse\.json$/, parameters: /^$/,
    why: "A body from the network takes time, so this one was made in the same process, for a test.",
    keeps: ["interface Response { json(): any }"], closes: ["interface Response { json(): Promise<any> }"] },
  { id: "any-schema", ...OWN, position: "value", name: /\wAny\.[^.]+$/, why: "You asked for `any`.",
    keeps: ["interface TAny { static: any }"], closes: ["interface Company { name: any }"] },
  { id: "component-type", ...OWN, position: "argument", name: /Props<|Component(?![a-z])\w*</,
    why: "The components and their props are yours.",
    keeps: ["type PageProps<Data = any> = { data: Data }"], closes: ["type Page<Data = any> = { data: Data }"] },
  { id: "untyped-prop", ...OWN, position: "value", name: /Props\.[^.]+$/, needs: is.anyOrListOfAny,
    why: "You pass the props.", keeps: ["interface ListProps { items?: any[] }"], closes: ["interface ListProps { last: { body: any } }"] },
  { id: "component-instance", ...OWN, position: "member", name: /(?:\bc|C)omponent(?:Instance|Ref)?$/, needs: is.anyProperty,
    why: "It is one of your components.",
    keeps: ["class Modal { get componentInstance(): any }"], closes: ["class Address { component(name: string): any }"] },
  { id: "platform", ...OWN, position: "argument", name: /<T?(?:Server|Instance|Adapter|Driver)>/,
    why: "You chose the server, and only hand it on.",
    keeps: ["interface App<TServer = any> { server(): TServer }"], closes: ["interface Pool<TServer = any> { next(): Promise<TServer> }"] },
  { id: "empty-holder", ...OWN, position: "argument", needs: is.fillingEmptyHolder, why: "It holds only what you put in.",
    keeps: ["function list<T = any>(): Array<T>"], closes: ["function useReplies<T = any>(): Array<T>"] },
  { id: "reshaping", ...OWN, position: "result", needs: is.reshapingArgument,
    parameters: /^(?!\w*(?:key|name|id|index|path|ur[il]|text|str|string|json|xml|buf|buffer|bytes|token|sql|file)s?\b)/i,
    why: "The result is made of the argument, at once.", keeps: ["function merge(...parts: object[]): any"],
    closes: ["function getSecret(options: object): any", "function take(key: any): any", "function snapshot(part?: object): any"] },
];
