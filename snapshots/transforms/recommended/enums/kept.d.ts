export declare enum Style { Plain = 0, Bold = 1, Italic = 2, Struck = 4, All = 7 }
export declare enum Shifted { A = 1 << 0, B = 1 << 1 }
export declare enum OpenFlags { Read = 1, Write = 2 }
export declare const enum Size { Small = 1, Large = 2 }
export declare enum Answer { No = 0, Yes = "yes" }
export declare enum Word { Hello = "hello" }
export declare enum Kind { string = 0, default = 1 }
export declare enum Level { Low = 0, High = 1 }
export declare namespace Level { function parse(text: string): Level }
export declare enum Split { A = 0 }
export declare enum Split { B = 1 }
export declare enum Source { First = 1, Second = 2, Third = 3 }
export declare const enum Copy { First = Source.First }

// kept Style: bit-flags
// kept Shifted: bit-flags
// kept OpenFlags: bit-flags
// kept Size: const-enum
// kept Answer: string-member
// kept Kind: reserved-name
// kept Level: merged
// kept Split: merged
// kept Source: needed-by (Copy in enums-kept)
// kept Copy: const-enum
