declare module "traffic" {
  export const Light: Light.$Object; export type Light = 0 | 1 | 2; enum Light$names {} export namespace Light { type Red = 0; type Amber = 1; type Green = 2; type $Object = { readonly Red: 0, readonly Amber: 1, readonly Green: 2 } & typeof Light$names }
  export function show(light: Light): void;
}
declare const Weekday: Weekday.$Object; type Weekday = 1 | 2 | 3; declare enum Weekday$names {} declare namespace Weekday { type Monday = 1; type Tuesday = 2; type Wednesday = 3; type $Object = { readonly Monday: 1, readonly Tuesday: 2, readonly Wednesday: 3 } & typeof Weekday$names }

