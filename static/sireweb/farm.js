// Conveniences only: every page works without them.
for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}

// So that what is printed is what was chosen.
for (const button of document.querySelectorAll("[data-on-change]")) {
  button.hidden = true;
  button.form.addEventListener("change", () => button.form.requestSubmit());
}

// The sliders always add up to 100, so that each thumb stands at the weight that its label gives.
const sliders = [...document.querySelectorAll("#sliders [type=range]")];
let moving, proportions;

// As `whole_percents` does on the server.
function shareOut(total, parts) {
  const sum = parts.reduce((a, b) => a + b);
  const exact = parts.map((part) => total * (sum ? part / sum : 1 / parts.length));
  const whole = exact.map(Math.floor);
  const byRemainder = [...parts.keys()].sort((a, b) => exact[b] - whole[b] - (exact[a] - whole[a]));
  for (const at of byRemainder.slice(0, total - whole.reduce((a, b) => a + b))) whole[at] += 1;
  return whole;
}

document.getElementById("sliders")?.addEventListener("input", ({ target, currentTarget: form }) => {
  const others = sliders.filter((slider) => slider !== target);
  // Kept for as long as one slider moves, so that going to the end and back loses nothing.
  if (moving !== target) [moving, proportions] = [target, others.map((slider) => slider.valueAsNumber)];
  shareOut(100 - target.valueAsNumber, proportions).forEach((value, at) => (others[at].value = value));
  form.querySelectorAll("output").forEach((output, at) => (output.value = `${sliders[at].value}%`));
});
