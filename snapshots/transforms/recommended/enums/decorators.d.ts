export declare enum Scope { Local = 0, Shared = 3 }
export declare enum Timing { Eager = 0, Lazy = 1 }
export declare enum Level { Low = 0, High = 1 }
export declare const Result: Result.$Object; export type Result = 0 | 1; declare enum Result$names {} export declare namespace Result { type Passed = 0; type Failed = 1; type $Object = { readonly Passed: 0, readonly Failed: 1 } & typeof Result$names }

interface Directive { timing?: Timing & NoInfer<(`${Timing}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>; report?(): Result }
interface Widget extends Directive { scope?: Scope & NoInfer<(`${Scope}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }> }
interface WidgetDecorator { (options: Widget): ClassDecorator; new (options: Widget): Widget }
export declare const Widget: WidgetDecorator;
export declare function logged(level: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>): MethodDecorator;

// kept Scope: decorator-argument
// kept Timing: decorator-argument
// kept Level: decorator-argument
