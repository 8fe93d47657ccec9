<script lang="ts">
  import { Dial } from "dials";

  let dial: Dial | undefined = $state();
  const saved = JSON.parse("{}");
  const theme = saved.theme.name; // hole
  const angle = () => dial?.savedState().angle.toFixed(); // hole
</script>

<Dial bind:this={dial} />
<p>{theme} {angle()}</p>
<p>{saved.theme.name}</p><!-- hole -->
<Dial value={saved} /><!-- hole -->
{#await fetch("/mix").then((response) => response.json()) then mix}
  <p>{mix.tracks.length}</p><!-- hole -->
{/await}
