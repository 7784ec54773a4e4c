// Making elements. Text only ever becomes a text node, so a name from a file cannot become markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}

const html = (tag, attributes, ...children) =>
  filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const refill = (element, ...children) =>
  element.replaceChildren(...children.flat().filter(Boolean));

const thousands = (number) => number.toLocaleString("en");

const counted = (number, noun) => `${thousands(number)} ${noun}${number === 1 ? "" : "s"}`;

const signed = (number) => (number > 0 ? `+${number}` : `${number}`.replace("-", "−"));

// Scroll `box`, and never the page, so that `target` is well inside it.
function reveal(box, target, margin) {
  const outer = box.getBoundingClientRect(),
    inner = target.getBoundingClientRect();
  for (const [low, high, scroll] of [
    ["left", "right", "scrollLeft"],
    ["top", "bottom", "scrollTop"],
  ]) {
    if (inner[low] < outer[low] + margin || inner[high] > outer[high] - margin) {
      box[scroll] += (inner[low] + inner[high] - outer[low] - outer[high]) / 2;
    }
  }
}
