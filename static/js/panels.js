// A browser may keep this page in memory, where a panelist's Back button would find the draw.
addEventListener("pagehide", () => document.querySelector(".draw")?.remove());
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
