<script setup lang="ts">
import { computed, onMounted, reactive, ref, watch } from "vue";
import SeedCount from "./SeedCount.vue";
import SeedField from "./SeedField.vue";
import SeedList from "./SeedList.vue";
import { SeedTable } from "./seed-table";

const props = defineProps({ owner: { type: String, required: true } });
const seeds = ref<{ id: number; name: string }[]>([]);
const draft = ref("");
const view = reactive({ sorted: false });
const field = ref<InstanceType<typeof SeedField>>();
const names = computed(() => seeds.value.map(({ name }) => name));

watch(draft, (now, before) => console.log(now.length - before.length));
watch([names, () => props.owner], ([list, owner]) => localStorage.setItem(owner, list.join()), { immediate: true });
onMounted(() => field.value?.focus());

function sow(name: string) {
  seeds.value.push({ id: seeds.value.length, name });
}
</script>

<template>
  <SeedField ref="field" v-model="draft" label="Seed" @done="sow">
    <template #hint="{ left }">{{ left.toFixed() }} left</template>
  </SeedField>
  <input v-model="view.sorted" type="checkbox" />
  <SeedList :items="seeds" :class="{ sorted: view.sorted }" @pick="draft = $event.name">
    <template #default="{ item }">{{ item.name.toUpperCase() }}</template>
    <template #empty>Nothing is sown.</template>
  </SeedList>
  <SeedTable v-slot="{ row }">{{ row.depth.toFixed() }}</SeedTable>
  <SeedCount :names="names" @clear="seeds = []" />
</template>
