/** The phase of a job. */
export declare const Phase: Phase.$Object; export type Phase = 0 | 1 | 2; declare enum Phase$names {} export declare namespace Phase { type Waiting = 0; type Running = 1; type Done = 2; type $Object = {
  /** Not started. */
  readonly Waiting: 0,
  readonly Running: 1,
  readonly Done: 2,
} & typeof Phase$names }
export declare const Gapped: Gapped.$Object; export type Gapped = 1 | 2 | 4 | 5 | 6 | 7; declare enum Gapped$names {} export declare namespace Gapped { type A = 1; type B = 2; type D = 4; type E = 5; type F = 6; type G = 7; type $Object = { readonly A: 1, readonly B: 2, readonly D: 4, readonly E: 5, readonly F: 6, readonly G: 7 } & typeof Gapped$names }
export declare const Suit: Suit.$Object; export type Suit = 0 | 1 | 10 | 11; declare enum Suit$names {} export declare namespace Suit { type Clubs = 0; type Hearts = 1; type Spades = 10; type Diamonds = 11; type $Object = { readonly Clubs: 0, readonly Hearts: 1, readonly Spades: 10, readonly Diamonds: 11 } & typeof Suit$names }
export declare const Offset: Offset.$Object; export type Offset = -1 | 0.5 | 86400 | -1000000; declare enum Offset$names {} export declare namespace Offset { type Back = -1; type Half = 0.5; type Day = 86400; type Tomorrow = 86400; type $Object = { readonly Back: -1, readonly Half: 0.5, readonly Day: 86400, readonly Tomorrow: 86400, readonly "long ago": -1000000 } & typeof Offset$names }
declare const Internal: Internal.$Object; type Internal = 0 | 1; declare enum Internal$names {} declare namespace Internal { type Off = 0; type On = 1; type $Object = { readonly Off: 0, readonly On: 1 } & typeof Internal$names }
export { Internal as Power };
export declare namespace Wire {
  const Frame: Frame.$Object; type Frame = 1 | 2 | 3; enum Frame$names {} namespace Frame { type Text = 1; type Binary = 2; type Close = 3; type $Object = { readonly Text: 1, readonly Binary: 2, readonly Close: 3 } & typeof Frame$names }
  namespace Frame { interface Options { masked: boolean } }
}
export type Step = { phase: Phase.Waiting; position: number } | { phase: Phase.Done; result: string };
export interface Labels { [Phase.Waiting]: string }
export declare function advance(phase: Phase): Phase;

