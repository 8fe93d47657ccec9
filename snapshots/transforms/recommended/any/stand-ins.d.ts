export interface AsymmetricMatchers { stringContaining: (part: string) => any }
export interface Expect extends AsymmetricMatchers { any: (kind: Function) => any; state(): { actual: unknown } }
export declare const expect: Expect;
export declare function anyNumber(): any;

export interface Mock<Result = any> { (...args: any[]): Result; returns: (result: Result) => this }
export declare function fn(): Mock;
export declare function spyOn(object: object, key: string): Mock<any>;
export declare function createSpyObject(methods: string[]): any;

export interface Each { (table: TemplateStringsArray, ...cells: any[]): (name: string, run: (row: any) => void) => void }
export declare const each: Each;
export interface Sql { (query: TemplateStringsArray, ...values: any[]): Promise<unknown[]> }
export declare const sql: Sql;
export declare function mockingbird(): unknown;

// kept AsymmetricMatchers.stringContaining: stand-in
// kept Expect.any: stand-in
// kept anyNumber: stand-in
// kept Mock: stand-in
// kept Mock.(): input
// kept spyOn: own-value
// kept createSpyObject: stand-in
// kept Each.(): stand-in
// kept Sql.(): input
