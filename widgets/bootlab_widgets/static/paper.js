// A page is printed before any figure could be drawn anew, so paper gets the screen's picture at a smaller scale.

const PAPER_WIDTH = 670; // pixels, between the margins of A4 or Letter

/** Keeps paper.css told how large the picture is on screen. */
export function measureForPaper(lab, signal) {
  const main = lab.querySelector(".bl-main");
  const charts = lab.querySelector(".bl-charts");
  const sheet = lab.appendChild(document.createElement("style"));
  main.id ||= `bl-main-${Math.random().toString(36).slice(2)}`;
  const resized = new ResizeObserver(() => {
    if (matchMedia("print").matches || !main.clientWidth) return;
    sheet.media = "print";
    sheet.textContent = `#${main.id} {
      --screen-width: ${main.clientWidth}px;
      --screen-height: ${charts.clientHeight}px;
      --size: ${getComputedStyle(lab).fontSize};
      --shrink: ${Math.min(1, PAPER_WIDTH / main.clientWidth)};
    }`;
  });
  resized.observe(charts);
  signal.addEventListener("abort", () => resized.disconnect());
}
