// A picture may be larger than its box. It starts with its first mark in view, and the names of a
// circuit's qubits stay in view as it scrolls.

for (const picture of document.querySelectorAll(".picture")) {
  const labels = picture.querySelector(".labels");
  picture.onscroll = () => labels?.setAttribute("transform", `translate(${picture.scrollLeft})`);
  const mark = picture.querySelector(".frame, .missing")?.getBoundingClientRect();
  if (!mark) continue;
  const box = picture.getBoundingClientRect();
  const toMiddle = (start, end) => (mark[start] + mark[end] - box[start] - box[end]) / 2;
  const by = (start, end) => (mark[end] > box[end] - 60 ? toMiddle(start, end) : 0);
  picture.scrollBy(by("left", "right"), by("top", "bottom"));
}
