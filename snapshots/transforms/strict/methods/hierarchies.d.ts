export interface Note { text: string }
export interface Memo extends Note { to: string }

export interface Inbox { file(note: Note): void; shred: (note: Note) => void }
export interface MemoInbox extends Inbox { file: (note: Memo) => void }

export declare class Printer { print(note: Note): void; staple<_S = unknown>(note: Note & ({} extends keyof _S ? never : unknown)): void }
export declare class MemoPrinter extends Printer { print<_S = unknown>(note: Memo & ({} extends keyof _S ? never : unknown)): void }

export interface Tray<T> { top(): T; drop(item: T): void; label: (text: string | null) => void }
export type Desk<T extends Tray<Note>> = { tray: T };
export type MemoDesk = Desk<Tray<Memo>>;

export interface Index { find(page: number): Note; drop: (note: Note) => void }
export interface Index { find(word: string): Note }

export interface Stamp { press: (note: Note) => void }
export interface Stamp { press: (note: Note) => void }

// kept Inbox.file: needed-by (MemoInbox in methods-hierarchies)
// kept Printer.print: needed-by (MemoPrinter in methods-hierarchies)
// kept Tray.drop: needed-by (MemoDesk in methods-hierarchies)
// kept Index.find: merged
