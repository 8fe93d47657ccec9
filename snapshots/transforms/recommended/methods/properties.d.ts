export interface Parcel { weight: number }
export interface Fragile extends Parcel { padding: string }
export declare const sort: unique symbol;

export interface Courier {
  /** Takes one parcel away. */
  collect: (parcel: Parcel) => void;
  refuse?: (parcel: Parcel, why?: string) => void;
  "sign-for": (parcel: Parcel) => string;
  [sort]: (parcel: Parcel) => number;
  404: (parcel: Parcel) => void;
  wrap: <T extends Parcel>(parcel: T, label: string) => T;
  accepts: (parcel: Parcel) => parcel is Fragile;
  insure: (this: Courier, ...parcels: Parcel[]) => this;
  rest(): void;
  note(anything: any): void;
}
export type Scales = { weigh: (parcel: Parcel) => number, nested: { tare: (parcel: Parcel) => void } };
export declare function hire(options: { deliver: (parcel: Parcel) => void }): Courier;

// kept Courier.note: input
