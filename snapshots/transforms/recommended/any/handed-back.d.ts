export interface Plugin {
  id: string;
  fields?: Record<string, { read: (text: string) => string | number }>;
  meta?: unknown;
}
export declare function start(plugins: Plugin[]): void;

export declare const keys: () => {
  id: "keys";
  fields: { owner: { read: (text: string) => any } };
  meta: unknown;
};
export declare function load(): { id: string; body: unknown; headers: unknown };

// kept keys.fields.owner.read: wiring (Plugin)
