export interface FieldDecorator { (alias?: string): any; new (alias?: string): { alias?: string } }
export declare const field: FieldDecorator;
export declare const optional: { (): any; new (): { optional: true } };
export declare function Header(name: string): any;
export declare function Marked(): (...args: any[]) => any;
export declare function makeDecorator(name: string): any;
export declare function sealed(): (target: Function) => any;
export declare function inject(token: string): (target: any, key: string | undefined, index: number) => any;
export declare function bound(target: object, key: string, descriptor?: PropertyDescriptor): any;
export declare function tracked(target: object, propertyKey: string): void | any;
export declare function logged(value: Function, context: ClassMethodDecoratorContext): any;
export type Observed = {
  <This, Value>(value: undefined, context: ClassFieldDecoratorContext<This, Value>): any;
  (proto: object, name: PropertyKey, descriptor?: PropertyDescriptor): any;
};
export declare function observed(): Observed;

export declare function Icon(props: { size: number }): any;
export interface View<P> { (props: P): any }
export declare const Panel: View<{ open: boolean }>;

export declare const SETTINGS: unknown;
export declare function getOwn(target: object, key: string): unknown;
export declare function GetSetting(name: string): unknown;
export declare function picker(path: string): (source: object) => unknown;
export declare function mapper(props: object): unknown;
export declare function timed(): (a: object, b: string, c: TypedPropertyDescriptor<any>) => TypedPropertyDescriptor<any>;
export type OnMethod<T> = (owner: object, key: string, slot: TypedPropertyDescriptor<T>) => TypedPropertyDescriptor<T> | void;
export declare function retried(): OnMethod<(...args: any[]) => any>;

// kept FieldDecorator.(): decorator
// kept optional.(): decorator
// kept Header: decorator
// kept Marked: input
// kept Marked: decorator
// kept makeDecorator: decorator
// kept sealed: decorator
// kept inject: decorator
// kept bound: decorator
// kept tracked: decorator
// kept logged: decorator
// kept Observed.(): decorator
// kept Icon: component
// kept View.(): component
// kept timed: decorator
// kept retried: decorator
