export declare const enum Level { Low = 10, High = 20 }
export declare const enum Other { Low = 10 }
export declare const enum Access { Read = 1, Write = 2, Run = 4 }
export declare enum Answer { No = 0, Yes = "yes" }
export declare enum Kind { default = 1, other = 2 }
export declare enum Tone { Soft = -1, Loud = 0.5 }
export declare namespace Tone { function parse(text: string): Tone }
export declare enum Counted { default, other }

export type Same = Level;
export type Wanted = Same | "all" | undefined;
export type Levels = readonly (Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>)[];
export type LevelOrAccess = Level | Access;
export type OneOrMany<T> = T | T[];
export type Callback<T> = (value: T) => void;

export declare function set(level: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>, fallback?: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }> | null): Level;
export declare function setAll(levels: (Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>)[], pair?: [Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>, (Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>)?], ...more: Array<Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>>): void;
export declare function setAliased(same: Same & NoInfer<(`${Same}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>, wanted?: (Exclude<Wanted, number> | Extract<Wanted, number> & NoInfer<(`${Extract<Wanted, number>}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>), levels?: Levels, some?: OneOrMany<Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>>): void;
export declare function setLow(level: Level.Low & NoInfer<(`${Level.Low}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>): void;
export declare function answer(answer: (Exclude<Answer, number> | Extract<Answer, number> & NoInfer<(`${Extract<Answer, number>}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>), kind?: Kind & NoInfer<(`${Kind}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>, tone?: Tone & NoInfer<(`${Tone}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>, counted?: Counted): void;
export declare function grant(access: Access, either?: LevelOrAccess, loose?: Level | number): void;
export declare function label(labels: Record<Level, string>, byName?: Record<string, Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>>): void;
export declare function watch(listener: (level: Level) => void, choose?: () => Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>): void;
export declare function pick<L extends Level>(level: L): L;

export interface Base { floor?: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }> }
export interface Options extends Base { level: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>; nested?: { level: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }> }; onChange?: (level: Level) => void }
export declare function configure(options: Partial<Options>): void;
export type Command = { level: Level.Low; run: (low: string) => void } | { level: Level.High; run: (high: number) => void };
export declare function send(command: Command): void;

export interface Job { level: Level }
export declare function save(job: Job): Promise<Job>;
export interface Report { level: Level }
export declare function report(callback: Callback<Report>): void;
export interface Sink { write: (level: Level) => void }
export declare function pipe(sink: Sink): void;
export interface Remote { set: (level: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>) => void; level: Level }

export declare class Logger {
  constructor(level: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>);
  level: Level;
  get limit(): Level;
  set limit(level: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>);
  log<_S = unknown>(level: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }> & ({} extends keyof _S ? never : unknown)): void;
  bound: (level: Level & NoInfer<(`${Level}` extends `${infer N extends number}` ? N : number) | { membersOnly: never }>) => void;
  onLevel: (level: Level) => void;
}

export interface Narrow { level: Level }
export interface Wide extends Narrow { level: number }
export declare function widen(wide: Wide): void;

// kept Level: const-enum
// kept Other: const-enum
// kept Access: bit-flags
// kept Answer: string-member
// kept Kind: reserved-name
// kept Tone: merged
// kept Counted: unnumbered
// kept Command.level: discriminant
// kept Job.level: read-back
// kept Remote.level: read-back
// kept Logger.onLevel: read-back
// kept Narrow.level: needed-by (Wide in enums-inputs)
