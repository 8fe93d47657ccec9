<script setup lang="ts">
import { computed } from "vue";
import SeedCount from "./SeedCount.vue";

const saved = JSON.parse("{}");
const theme = computed(() => saved.theme.name); // hole
const load = async () => (await (await fetch("/seeds")).json()).seeds.length; // hole
</script>

<template>
  <button @click="load">{{ theme }}</button>
  <p>{{ saved.theme.name }}</p><!-- hole -->
  <SeedCount :names="saved" /><!-- hole -->
</template>
