// Starts the viewers of a page, and sends each key to the one that it is meant for.

const viewers = [...document.querySelectorAll(".viewer")].map((root) => new Viewer(root));

function mostInView() {
  const shown = ({ root }) => {
    const { top, bottom } = root.getBoundingClientRect();
    return root.closest("details:not([open])")
      ? 0
      : Math.min(bottom, innerHeight) - Math.max(top, 0);
  };
  return viewers.filter((viewer) => shown(viewer) > 0).sort((a, b) => shown(b) - shown(a))[0];
}

// Outside a viewer only ← and → are taken, as the other keys scroll the page.
document.addEventListener("keydown", (event) => {
  const action = KEYS[event.key];
  if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
  if (action === "play" && event.target.matches("button, [type=checkbox]")) return;
  const focused = viewers.find(({ root }) => root.contains(event.target));
  const viewer = focused ?? (["back", "next"].includes(action) && mostInView());
  if (!viewer) return;
  event.preventDefault();
  viewer.act(action);
});

for (const button of document.querySelectorAll("[data-violation]")) {
  const replay = button.closest(".replay") ?? document;
  const viewer = viewers.find(({ root }) => replay.contains(root));
  button.onclick = () => viewer.showViolation(button.dataset.violation);
}
