export declare function __template_any(...ignored: any[]): any;
export declare const __template_slot: any;
export type __TemplateProps<T = any> = { props: T; rest: any };
export declare class Part { $$slots: any }
export declare const __STATE__: unknown;
export declare function $inputs(): any;
export declare function $load(url: string): unknown;

// kept __template_any: generated
// kept __template_slot: generated
// kept __TemplateProps: generated
// kept __TemplateProps.rest: generated
// kept Part.$$slots: generated
// kept $inputs: generated
