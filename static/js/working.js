// Opens a figure's working over the chart. Without this script the link leads to its own page.

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[data-working]");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const reply = await fetch(link.href, { headers: { "HX-Request": "true" } }).catch(() => null);
  if (!reply?.ok || reply.redirected) return window.location.assign(link.href);
  const dialog = document.getElementById("working");
  dialog.firstElementChild.innerHTML = await reply.text();
  dialog.showModal();
  dialog.scrollTop = 0;
});
