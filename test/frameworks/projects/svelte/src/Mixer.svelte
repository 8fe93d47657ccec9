<script lang="ts">
  import { Dial, Gauge } from "dials";
  import { getContext, onMount } from "svelte";
  import type { Action } from "svelte/action";
  import { writable } from "svelte/store";
  import { fade } from "svelte/transition";
  import Track from "./Track.svelte";

  let { name }: { name: string } = $props();
  let tracks = $state([{ id: 1, title: "Bass" }]);
  let volume = $state(5);
  let percent = $derived(volume * 10);
  let dial: Dial | undefined = $state();
  let gauge: Gauge | undefined = $state();
  let lastTrack: Track | undefined = $state();

  const peak = writable(0);
  const studio = getContext<{ open: boolean }>("studio");
  const hint: Action<HTMLElement, string> = (node, text) => void (node.title = text);
  const presets = Promise.resolve(["Loud", "Soft"]);

  onMount(() => {
    lastTrack?.focus();
    return () => dial?.reset();
  });
</script>

<svelte:window onkeydown={(event) => event.key === "0" && dial?.reset(0)} />

<h1 use:hint={name} class={{ open: studio.open }}>{name}</h1>
<Dial bind:this={dial} bind:value={volume} onturn={(value) => ($peak = Math.max($peak, value))}>
  {#snippet label(value)}{value.toFixed(1)}{/snippet}
</Dial>
<Gauge bind:this={gauge} level={percent} on:full={(event) => gauge?.flash(event.detail)} />

{#each tracks as track (track.id)}
  <Track bind:this={lastTrack} bind:title={track.title} placeholder="Title" onmute={(muted) => muted && dial?.reset()}>
    <span transition:fade={{ duration: 100 }}>{track.id}</span>
  </Track>
{/each}
<input oninput={(event) => (volume = event.currentTarget.valueAsNumber)} />

{#await presets then names}
  {names.join(", ")}
{/await}
