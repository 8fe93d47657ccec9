export interface Require { (id: `${string}.${"png" | "jpg" | "jpeg" | "gif" | "webp" | "avif" | "bmp" | "ico" | "svg" | "mp3" | "wav" | "m4a" | "aac" | "ogg" | "mp4" | "mov" | "webm" | "ttf" | "otf" | "woff" | "woff2"}`): any; (id: string): unknown; resolve: (id: string) => string }
export declare const load: Require;
export declare function require(path: `${string}.${"png" | "jpg" | "jpeg" | "gif" | "webp" | "avif" | "bmp" | "ico" | "svg" | "mp3" | "wav" | "m4a" | "aac" | "ogg" | "mp4" | "mov" | "webm" | "ttf" | "otf" | "woff" | "woff2"}`): any; export declare function require(path: string): unknown;
export declare function readFile(path: string): unknown;

