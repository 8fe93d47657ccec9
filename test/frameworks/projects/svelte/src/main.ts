import { mount, unmount } from "svelte";
import Mixer from "./Mixer.svelte";

const mixer = mount(Mixer, { target: document.body, props: { name: "Studio" } });
window.addEventListener("pagehide", () => unmount(mixer));
