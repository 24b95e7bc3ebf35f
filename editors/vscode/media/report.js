// Runs inside the report panel: passes clicks to the extension, and says when the report is out of date.
const vscode = acquireVsCodeApi();

/** @param {Event} event @returns {void} */
function follow(event) {
  const link = event.target.closest("[data-source]");
  // Selecting a clause to copy it also ends in a click.
  if (link && getSelection().isCollapsed) vscode.postMessage({ type: "open", index: Number(link.dataset.source) });
}

document.addEventListener("click", follow);
document.addEventListener("keydown", (event) => event.key === "Enter" && follow(event));
document.getElementById("rerun").addEventListener("click", () => vscode.postMessage({ type: "rerun" }));
window.addEventListener("message", ({ data }) => {
  document.getElementById("stale").hidden = !data.stale;
});
vscode.postMessage({ type: "ready" });
