<script setup lang="ts" generic="Item extends { id: number }">
defineProps<{ items: Item[] }>();
defineEmits<{ (event: "pick", item: Item): void }>();
defineSlots<{ default(props: { item: Item }): unknown; empty?(): unknown }>();
</script>

<template>
  <TransitionGroup tag="ul">
    <li v-for="item in items" :key="item.id" @click="$emit('pick', item)"><slot :item="item" /></li>
  </TransitionGroup>
  <slot v-if="items.length === 0" name="empty" />
</template>
