// Small behaviors that any page can ask for with a data attribute.

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-print]")) window.print();

  const add = event.target.closest("[data-add-row]");
  if (!add) return;
  const spare = add.parentElement.querySelectorAll("[data-row][hidden]");
  add.hidden = spare.length <= 1;
  if (spare.length) {
    spare[0].hidden = false;
    spare[0].querySelector("input, select").focus();
  }
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

document.addEventListener("change", (event) => {
  const form = event.target.closest("form[data-submit-on-change]");
  if (form && event.target.matches("select, [type=checkbox]")) form.requestSubmit();
});

document.querySelector(".is-invalid")?.focus();
