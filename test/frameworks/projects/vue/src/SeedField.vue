<script setup lang="ts">
import { useTemplateRef } from "vue";

withDefaults(defineProps<{ label: string; limit?: number }>(), { limit: 40 });
const emit = defineEmits<{ done: [name: string] }>();
const name = defineModel<string>({ required: true });
const field = useTemplateRef("field");

defineExpose({ focus: () => field.value?.focus() });
</script>

<template>
  <label>
    {{ label }}
    <input ref="field" v-model.trim="name" :maxlength="limit" @keyup.enter="emit('done', name)" />
    <slot name="hint" :left="limit - name.length" />
  </label>
</template>
