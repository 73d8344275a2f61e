// Conveniences only: every page works without them.
for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}

// A slider's weight is its share of all the sliders.
document.getElementById("sliders")?.addEventListener("input", ({ currentTarget: form }) => {
  const sliders = [...form.querySelectorAll("[type=range]")];
  const total = sliders.reduce((sum, slider) => sum + slider.valueAsNumber, 0) || 1;
  form.querySelectorAll("output").forEach((output, index) => {
    output.value = `${Math.round((100 * sliders[index].valueAsNumber) / total)}%`;
  });
});
