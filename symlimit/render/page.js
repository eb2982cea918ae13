for (const slider of document.querySelectorAll(".slider")) {
  const input = slider.querySelector("input");
  const show = () =>
    slider.querySelectorAll(".stop").forEach((stop, k) => (stop.hidden = k !== Number(input.value)));
  input.addEventListener("input", show);
  show();
}

// Time zero is the displaced shape, which is the one to print and the one to leave still.
const pictures = document.querySelectorAll("svg");
const still = () => pictures.forEach((svg) => (svg.pauseAnimations(), svg.setCurrentTime(0)));
const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
if (calm) still();
addEventListener("beforeprint", still);
addEventListener("afterprint", () => calm || pictures.forEach((svg) => svg.unpauseAnimations()));
