export interface Bytes { [Symbol.asyncIterator](): AsyncIterableIterator<Uint8Array> }
export declare class Source implements Bytes { [Symbol.asyncIterator](): AsyncIterableIterator<unknown>; [Symbol.asyncIterator]<_T>(): _T; close(): void }
export declare class Lines extends Source { [Symbol.asyncIterator](): AsyncIterableIterator<unknown>; [Symbol.asyncIterator]<_T>(): _T }
export interface Names { [Symbol.iterator](): Iterator<string> }
export interface Values extends Names { [Symbol.iterator](): Iterator<unknown>; [Symbol.iterator]<_T>(): _T }
export interface Chunks { read: (size?: number) => string }
export declare class Stream implements Chunks { read(size?: number): unknown; read<_T>(size?: number): _T }

// kept Stream.read: overloaded
