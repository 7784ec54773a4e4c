// The diagram, with one term on it: tokens, the visited region, the last move and a witness.

const UP = 1;
const TOKEN_GAP = 29;
const MOST_APART = 3; // beyond this, equal tokens on one edge are drawn once, with their number

class Stage {
  constructor(root, data, legend) {
    this.data = data;
    this.canvas = root.querySelector(".canvas");
    this.picture = this.canvas.querySelector("svg");
    this.tokenShape = legend.querySelector(".token path").getAttribute("d");
    this.clashShape = legend.querySelector(".clash").getAttribute("d");
    this.wires = this.numbered(".wire", "edge");
    this.names = this.numbered(".name", "edge");
    this.nodes = this.numbered("g", "node");
    this.under = svg("g", {});
    this.over = svg("g", {});
    this.picture.prepend(this.under);
    this.picture.append(this.over);
    const naming = root.querySelector(".naming");
    (naming.onchange = () => root.classList.toggle("named", naming.checked))();
    new ResizeObserver(() => this.zoomed || this.resize(this.naturalScale())).observe(root);
  }

  numbered(selector, key) {
    const list = [];
    for (const element of this.picture.querySelectorAll(`${selector}[data-${key}]`)) {
      list[element.dataset[key]] = element;
    }
    return list;
  }

  fits() {
    const { width, height } = this.picture.viewBox.baseVal;
    return [(this.canvas.offsetWidth - 2) / width, (this.canvas.offsetHeight - 2) / height];
  }

  // The whole diagram if that stays legible; otherwise the view follows the run.
  naturalScale() {
    const [across, down] = this.fits(),
      whole = Math.min(across, down);
    return whole >= 0.7 ? Math.min(whole, 1.5) : Math.min(Math.max(across * 0.96, 0.7), 1);
  }

  zoom(factor) {
    this.zoomed = true;
    const whole = Math.min(...this.fits());
    this.resize(factor ? Math.min(Math.max(this.scale * factor, Math.min(whole, 0.5)), 4) : whole);
  }

  resize(scale) {
    const { width, height } = this.picture.viewBox.baseVal;
    this.scale = scale;
    this.picture.style.width = `${width * scale}px`;
    this.picture.style.height = `${height * scale}px`;
    this.follow();
  }

  follow() {
    const target = [".culprit", ".tally", ".fired", ".token"]
      .map((selector) => this.over.querySelector(selector))
      .find(Boolean);
    if (target) reveal(this.canvas, target, 60);
  }

  // `move` is given if it made this term, or ended it; then `spent` says that the term is gone.
  show({ term, visited, move, spent, violation }, animated) {
    if (violation) move = null; // it would hide the witness
    const marks = new Map();
    const put = (edge, mark) => marks.set(edge, [...(marks.get(edge) ?? []), mark]);
    (this.data.terms[term] ?? []).forEach((token, k) => {
      put(this.data.tokens[token][0], { token, gone: spent, sign: violation?.signs[k] });
    });
    if (move && !spent) put(this.data.tokens[move.token][0], { token: move.token, gone: true });
    for (const [edge] of move?.collisions ?? []) put(edge, { clash: true });

    refill(this.under, this.region(visited), violation && this.witness(violation));
    refill(
      this.over,
      move && this.frame(move.generator, "fired"),
      violation && this.bearings(violation, marks),
    );
    if (violation?.generator != null)
      this.over.append(this.frame(violation.generator, "fired culprit"));
    for (const name of this.picture.querySelectorAll(".held")) name.classList.remove("held");
    for (const [edge, list] of marks) {
      this.names[edge]?.classList.add("held");
      this.drawMarks(edge, list, animated && move);
    }
    this.follow();
  }

  region(hex = "0") {
    const has = (node) =>
      node !== null && (parseInt(hex.at(-1 - (node >> 2)), 16) >> (node & 3)) & 1;
    const dots = this.nodes.map((_, node) =>
      has(node) ? `M${this.centre(node).join(" ")}h0` : "",
    );
    const inner = this.wires.filter((_, edge) => this.data.ends[edge].every(has));
    const d = [...dots, ...inner.map((wire) => wire.getAttribute("d"))].join("");
    return d && [svg("path", { class: "region rim", d }), svg("path", { class: "region", d })];
  }

  witness({ path, edge }) {
    const edges = edge === null ? path.map(([on]) => on) : [edge];
    return edges.map((on) =>
      svg("path", { class: "witness", d: this.wires[on].getAttribute("d"), "data-on": on }),
    );
  }

  // Arrowheads that show which way the witness is read.
  bearings({ path }, marks) {
    return path.flatMap(([edge, direction]) => {
      const clear = (Math.min(marks.get(edge)?.length ?? 0, MOST_APART) * TOKEN_GAP) / 2;
      return (clear ? [-clear - 9, clear + 9] : [0]).map((aside) => {
        const { x, y, angle } = this.pose(edge, +this.wires[edge].dataset.spot + aside, direction);
        return svg("path", {
          class: "bearing",
          d: "M5 0L-4 5V-5Z",
          transform: `translate(${x} ${y}) rotate(${angle})`,
        });
      });
    });
  }

  centre(node) {
    const { e, f } = this.nodes[node].transform.baseVal.getItem(0).matrix;
    return [e, f];
  }

  frame(node, style) {
    const [x, y] = this.centre(node),
      shape = this.nodes[node].querySelector("rect");
    const [width, height] = ["width", "height"].map(
      (side) => +(shape?.getAttribute(side) ?? 20) + 9,
    );
    return svg("rect", {
      class: style,
      x: x - width / 2,
      y: y - height / 2,
      width,
      height,
      rx: 6,
      "data-at": node,
    });
  }

  pose(edge, at, direction) {
    const wire = this.wires[edge],
      { x, y } = wire.getPointAtLength(at);
    const [p, q] = [at - 2, at + 2].map((near) => wire.getPointAtLength(Math.max(near, 0)));
    return {
      x,
      y,
      angle: (Math.atan2(q.y - p.y, q.x - p.x) * 180) / Math.PI + (direction === UP ? 180 : 0),
    };
  }

  // Tokens going down lie nearer the top end, so that those which will collide face each other.
  drawMarks(edge, list, move) {
    if (list.length > MOST_APART) {
      const groups = new Map();
      for (const mark of list) {
        const key = `${mark.token} ${mark.gone}`;
        groups.set(key, { ...mark, times: (groups.get(key)?.times ?? 0) + 1 });
      }
      list = [...groups.values()];
    }
    const rank = (mark) => (mark.clash ? 0.5 : this.data.tokens[mark.token][1]);
    list
      .sort((a, b) => rank(a) - rank(b))
      .forEach((mark, k) => {
        const at = +this.wires[edge].dataset.spot + (k - (list.length - 1) / 2) * TOKEN_GAP;
        const pose = this.pose(edge, at, rank(mark));
        const drawn = mark.clash
          ? svg("path", { class: "clash", d: this.clashShape })
          : this.token(mark, pose);
        this.over.append(
          svg(
            "g",
            { transform: `translate(${pose.x} ${pose.y})`, "data-on": edge },
            drawn,
            this.tally(edge, mark, pose),
          ),
        );
        if (move && !mark.gone && this.data.ends[edge].includes(move.generator)) {
          const [x, y] = this.centre(move.generator);
          const from = { transform: `translate(${x - pose.x}px, ${y - pose.y}px) scale(.3)` };
          drawn.animate([from, { transform: "none" }], { duration: 220, easing: "ease-out" });
        }
      });
  }

  token({ token, gone }, { angle }) {
    const [, direction, bits, text] = this.data.tokens[token];
    const style = gone ? "gone" : direction === UP ? "up" : "down";
    const squeezed = bits.length > 3 && { textLength: 18, lengthAdjust: "spacingAndGlyphs" };
    return svg(
      "g",
      { class: `token ${style}${bits.length > 1 ? " mixed" : ""}` },
      svg("title", {}, text),
      svg("path", { d: this.tokenShape, transform: `rotate(${angle})` }),
      svg("text", { y: bits.length > 1 ? 3 : 4, ...squeezed }, bits),
    );
  }

  // A token's share of the polarity, and its number, on the side that the edge's name leaves free.
  tally(edge, { sign, times = 1 }, { x, y, angle }) {
    const text = sign ? signed(sign * times) : times > 1 && `×${times}`;
    const turn = (angle * Math.PI) / 180,
      [dx, dy] = [23 * Math.sin(turn), -21 * Math.cos(turn)];
    const name = this.names[edge];
    const way =
      name && (name.getAttribute("x") - x) * dx + (name.getAttribute("y") - y) * dy > 0 ? -1 : 1;
    return text && svg("text", { class: "tally", x: way * dx, y: way * dy + 4 }, text);
  }
}
