import { defineComponent, h } from "vue";

/** Its slot has no declared type. */
export const SeedTable = defineComponent(
  (_, { slots }) =>
    () =>
      h("table", slots.default?.({ row: { depth: 2 } })),
);
