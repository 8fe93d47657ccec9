export interface AsymmetricMatchers { stringContaining: (part: string) => any }
export interface Expect extends AsymmetricMatchers { any: (kind: Function) => any; state(): { actual: unknown } }
export declare const expect: Expect;
export declare function anyNumber(): any;

export declare function stub(object: object, key: string): any;
export declare function createSpyObject(methods: string[]): any;

export interface Sql { (query: TemplateStringsArray, ...values: any[]): Promise<unknown[]> }
export declare const sql: Sql;
export declare function mockingbird(): unknown;

// kept AsymmetricMatchers.stringContaining: stand-in
// kept Expect.any: stand-in
// kept anyNumber: stand-in
// kept stub: stand-in
// kept createSpyObject: stand-in
// kept Sql.(): input
