import { spoilPage } from "./overlays.js";

document.querySelector("#spoil")?.addEventListener("click", spoilPage);
