// A picture may be larger than its box, so each one starts with its first mark in the middle.

for (const picture of document.querySelectorAll(".picture")) {
  const mark = picture.querySelector(".frame, .missing")?.getBoundingClientRect();
  if (!mark) continue;
  const box = picture.getBoundingClientRect();
  picture.scrollBy(
    (mark.left + mark.right - box.left - box.right) / 2,
    (mark.top + mark.bottom - box.top - box.bottom) / 2,
  );
}
