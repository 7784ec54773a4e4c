// The controls of one run viewer: which frame is shown, and which term of it.

const KEYS = {
  ArrowLeft: "back",
  ArrowRight: "next",
  Home: "first",
  End: "last",
  ArrowUp: "above",
  ArrowDown: "below",
  " ": "play",
};
const PACE = 700; // milliseconds for a step, when playing

class Viewer {
  constructor(root) {
    this.root = root;
    this.data = JSON.parse(root.querySelector("script").textContent);
    this.frames = this.data.frames;
    for (const violation of this.data.violations) violation.frame = this.frameOf(violation);
    const stage = root.querySelector(".stage");
    this.stage = stage && new Stage(stage, this.data, root.querySelector(".legend"));
    this.panel = new Panel(root.querySelector(".panel"), this.data, (choice) => {
      this.go(this.index, choice);
      root.focus({ preventScroll: true }); // the button that was pressed is gone
    });
    this.slider = root.querySelector("input[type=range]");
    this.slider.oninput = () => this.seek(+this.slider.value);
    for (const button of root.querySelectorAll("[data-action]")) {
      button.onclick = () => this.act(button.dataset.action);
    }
    for (const plot of root.querySelectorAll(".plot")) {
      plot.onpointerdown = plot.onpointermove = (event) => {
        const { left, width } = plot.getBoundingClientRect();
        if (event.buttons) this.seek(((event.clientX - left) / width) * this.slider.max);
      };
    }
    this.go(Math.max(this.frames.indexOf(this.data.violations[0]?.frame), 0));
  }

  // A violation at a step that was left out gets a frame with nothing else in it.
  frameOf({ step, term }) {
    const at = this.frames.filter((frame) => frame.step === step);
    if (at.length) return at.find((frame) => frame.entries.some(([t]) => t === term)) ?? at[0];
    const index = this.frames.findIndex((frame) => frame.step > step);
    const { run } = this.frames[index - 1];
    this.frames.splice(index, 0, { tick: step + run, run, step, entries: [], missing: true });
    return this.frames[index];
  }

  act(action) {
    if (action !== "play") this.pause();
    const last = this.frames.length - 1;
    ({
      first: () => this.go(0),
      back: () => this.go(Math.max(this.index - 1, 0)),
      next: () => this.go(Math.min(this.index + 1, last)),
      last: () => this.go(last),
      play: () => (this.timer ? this.pause() : this.play()),
      above: () => this.shift(-1),
      below: () => this.shift(1),
      in: () => this.stage.zoom(1.4),
      out: () => this.stage.zoom(1 / 1.4),
      fit: () => this.stage.zoom(),
    })[action]();
  }

  play() {
    const icon = this.root.querySelector("[data-action=play] path"),
      shape = icon.getAttribute("d");
    icon.setAttribute("d", "M4.5 3.5v9h1v-9zM10.5 3.5v9h1v-9z");
    const advance = () => {
      this.go((this.index + 1) % this.frames.length);
      if (this.index === this.frames.length - 1 || this.view.violation) this.pause();
    };
    this.timer = { id: setInterval(advance, PACE), restore: () => icon.setAttribute("d", shape) };
    advance();
  }

  pause() {
    clearInterval(this.timer?.id);
    this.timer?.restore();
    this.timer = null;
  }

  seek(tick) {
    this.pause();
    const distances = this.frames.map((frame) => Math.abs(frame.tick - tick));
    this.go(distances.indexOf(Math.min(...distances)));
  }

  shift(by) {
    const { entries } = this.frames[this.index];
    const entry = entries[entries.findIndex(([term]) => term === this.view.term) + by];
    if (!entry) return;
    this.go(this.index, { term: entry[0] });
    reveal(this.panel.root, this.root.querySelector(".state [aria-pressed=true]"), 0);
  }

  showViolation(number) {
    const violation = this.data.violations[number];
    this.pause();
    this.go(this.frames.indexOf(violation.frame), { violation });
    this.root.scrollIntoView({ block: "nearest" });
    this.root.focus({ preventScroll: true });
  }

  // Unless the reader chose: a violation, else a term that the step made, else the one it ended.
  viewOf(frame, choice) {
    const { move, entries } = frame;
    const violation = choice
      ? choice.violation
      : this.data.violations.find((v) => v.frame === frame);
    const wanted = violation?.term ?? choice?.term;
    const entry = entries.find(([term, , , made]) =>
      wanted == null ? !move || made : term === wanted,
    );
    if (entry) {
      const [term, , visited, made] = entry;
      return { term, visited: this.data.texts[visited], move: made ? move : null, violation };
    }
    const visited = move ? this.data.texts[move.from[2]] : undefined;
    if (wanted != null) return { term: wanted, visited, violation };
    return { term: move?.from[0], visited, move, spent: true, violation };
  }

  go(index, choice) {
    const frame = this.frames[index],
      last = this.frames.at(-1);
    const animated = index === this.index + 1 && !matchMedia("(prefers-reduced-motion)").matches;
    this.index = index;
    this.view = this.viewOf(frame, choice);
    this.panel.show(frame, this.view);
    this.stage?.show(this.view, animated);

    const skipped = index && frame.step - this.frames[index - 1].step - 1;
    const position = `Step ${thousands(frame.step)} of ${thousands(last.step)}`;
    const details = [
      last.run && `run ${thousands(frame.run + 1)} of ${thousands(last.run + 1)}`,
      skipped > 0 && `${thousands(skipped)} skipped`,
    ];
    const detail = details.filter(Boolean).join(", ");
    refill(
      this.root.querySelector(".position"),
      html("b", {}, position),
      detail && html("div", { class: "quiet" }, detail),
    );
    this.slider.value = frame.tick;
    this.slider.setAttribute("aria-valuetext", position);
    for (const cursor of this.root.querySelectorAll(".cursor"))
      cursor.setAttribute("transform", `translate(${frame.tick})`);
    for (const gauge of this.root.querySelectorAll("[data-gauge]")) {
      gauge.textContent = frame.missing ? "?" : thousands(frame[gauge.dataset.gauge]);
    }
    for (const [action, stuck] of Object.entries({
      first: !index,
      back: !index,
      next: frame === last,
      last: frame === last,
    })) {
      this.root.querySelector(`[data-action=${action}]`).setAttribute("aria-disabled", stuck);
    }
  }
}
