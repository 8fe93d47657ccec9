<script lang="ts">
import { defineComponent, type PropType } from "vue";

export default defineComponent({
  props: { names: { type: Array as PropType<string[]>, required: true } },
  emits: ["clear"],
  data: () => ({ changes: 0 }),
  computed: {
    count(): number {
      return this.names.length;
    },
  },
  watch: {
    count(now: number, before: number) {
      this.changes += Math.abs(now - before);
    },
  },
});
</script>

<template>
  <button @click="$emit('clear')">{{ count.toFixed() }} seeds, {{ changes }} changes</button>
</template>
