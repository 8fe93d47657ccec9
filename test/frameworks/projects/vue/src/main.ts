import { createApp } from "vue";
import Garden from "./Garden.vue";

createApp(Garden, { owner: "Ada" }).provide("season", "spring").mount("#garden");
