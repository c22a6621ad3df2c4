// Nobody scrolls a television. A panel's text takes the largest size at which it all shows; if even the smallest is
// too big, the panel turns its own pages.
const SMALLEST_PX = 12;
const PAGE_MS = 10000;
const HANDS_OFF_MS = 60000;
let touchedAt = 0;

const overflows = (box) => box.scrollHeight > box.clientHeight + 1;

// The limits are multiples of the page's own text size.
export function fit(panel, smallest, largest) {
  const box = panel.querySelector(".fit");
  const root = getComputedStyle(document.documentElement);
  box.style.fontSize = "";
  if (root.getPropertyValue("--wall")) {
    const rem = parseFloat(root.fontSize);
    const floor = Math.max(SMALLEST_PX, smallest * rem);
    for (let size = largest * rem; ; size *= 0.96) {
      box.style.fontSize = `${Math.max(size, floor)}px`;
      if (size <= floor || !overflows(box)) break;
    }
  }
  box.onscroll = () => numberPages(panel, box);
  numberPages(panel, box);
}

// Pages overlap, so that whatever the edge cuts on one is whole on the next.
const stride = (box) => box.clientHeight * 0.8;

function numberPages(panel, box) {
  const pageAt = (top) => Math.ceil((top - 2) / stride(box)) + 1;
  const last = pageAt(box.scrollHeight - box.clientHeight);
  panel.querySelector(".page").textContent = overflows(box) ? `page ${pageAt(box.scrollTop)} of ${last}` : "";
}

function turnPages() {
  if (Date.now() - touchedAt < HANDS_OFF_MS) return;
  for (const box of document.querySelectorAll(".fit")) {
    const atEnd = box.scrollTop + box.clientHeight >= box.scrollHeight - 2;
    box.scrollTop = atEnd ? 0 : box.scrollTop + stride(box);
  }
}

for (const kind of ["pointerdown", "wheel", "keydown"]) {
  addEventListener(kind, () => (touchedAt = Date.now()), { passive: true });
}
setInterval(turnPages, PAGE_MS);
