<script lang="ts">
  import type { Snippet } from "svelte";
  import type { HTMLInputAttributes } from "svelte/elements";

  interface Props extends HTMLInputAttributes {
    title?: string;
    onmute?: (muted: boolean) => void;
    children?: Snippet;
  }

  let { title = $bindable(""), onmute, children, ...rest }: Props = $props();
  let muted = $state(false);
  let field: HTMLInputElement | undefined = $state();

  $effect(() => onmute?.(muted));

  export function focus() {
    field?.focus();
  }
</script>

<input bind:this={field} bind:value={title} {...rest} />
<input type="checkbox" bind:checked={muted} />
{@render children?.()}
