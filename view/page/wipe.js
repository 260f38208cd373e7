// The slider under two pictures, in the page and in reports.
document.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement)) return;
  const figure = target.closest(".wipe");
  if (figure instanceof HTMLElement) figure.style.setProperty("--share", `${target.value}%`);
});
