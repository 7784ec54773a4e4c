// The text beside the diagram: violations at this step, the rule that fired, and the terms.

const FATES = { merges: "merges with an equal term", cancels: "cancels an equal term" };
const MOST_TOKENS = 200;
const MOST_BYSTANDERS = 4; // a step's tokens are hard to find among more that it leaves alone

// The specification writes x_k, x_{…}, x^k and x^(…).
function typeset(formula) {
  return formula.split(/(_\{[^}]*\}|\^\((?:[^()]|\([^()]*\))*\)|[_^]¬?\w)/).map((part, k) => {
    if (k % 2 === 0) return part;
    const inner = /^.[{(]/.test(part) ? part.slice(2, -1) : part.slice(1);
    return html(part[0] === "_" ? "sub" : "sup", {}, typeset(inner));
  });
}

class Panel {
  constructor(root, data, choose) {
    this.root = root;
    this.data = data;
    this.choose = choose;
  }

  show(frame, { term, violation, spent }) {
    const [alarm, move, state] = [".alarm", ".move", ".state"].map((part) =>
      this.root.querySelector(part),
    );
    const here = this.data.violations.filter((other) => other.frame === frame);
    alarm.hidden = !here.length;
    refill(
      alarm,
      here.map((other) =>
        this.choice({ violation: other }, other === violation, {}, other.invariant),
      ),
      violation && this.witness(violation),
    );
    if (frame.missing) {
      refill(
        move,
        html("h4", {}, `Step ${thousands(frame.step)}`),
        html("p", {}, "This step was left out of the page."),
      );
      refill(state);
      return;
    }
    refill(move, frame.move ? this.move(frame) : this.start(frame));
    refill(state, this.state(frame, spent ? null : term));
  }

  choice(what, pressed, attributes, ...children) {
    const button = html(
      "button",
      { type: "button", "aria-pressed": pressed, ...attributes },
      ...children,
    );
    button.onclick = () => this.choose(what);
    return button;
  }

  product(term, coefficient, { moved, hidden } = {}) {
    const all = this.data.terms[term],
      number = this.data.texts[coefficient];
    const tokens = all.filter((token) => !hidden?.has(token)).slice(0, MOST_TOKENS);
    const at = tokens.indexOf(moved),
      others = all.length - tokens.length;
    return [
      number && html("span", { class: "coefficient" }, number),
      ...tokens.map((token, k) =>
        html("span", { class: k === at ? "factor moved" : "factor" }, this.data.tokens[token][3]),
      ),
      others && html("span", { class: "quiet" }, ` · ${counted(others, "other token")}`),
    ];
  }

  bystanders({ from, made, token: moved }) {
    const counts = [from, ...made].map(([term]) => {
      const times = new Map();
      for (const token of this.data.terms[term]) times.set(token, (times.get(token) ?? 0) + 1);
      return times;
    });
    const stays = ([token, times]) =>
      token !== moved && counts.every((c) => c.get(token) === times);
    const staying = made.length ? [...counts[0]].filter(stays) : [];
    return new Set(staying.length > MOST_BYSTANDERS ? staying.map(([token]) => token) : []);
  }

  witness({ message, term, path, signs, polarity }) {
    const shares = signs.filter(Boolean).map(signed).join(" ");
    return [
      html("p", {}, `${message[0].toUpperCase()}${message.slice(1)}.`),
      term !== null &&
        html("p", {}, "In the term ", html("span", { class: "term" }, this.product(term))),
      path.length &&
        html(
          "p",
          { class: "sum" },
          `A token counts +1 along the arrows and −1 against them: ${shares || 0} = ${signed(polarity).replace("+", "")}.`,
        ),
    ];
  }

  start({ run }) {
    const several = this.data.frames.at(-1).run > 0;
    return [
      html("h4", {}, several ? `Start of run ${thousands(run + 1)}` : "Start"),
      html(
        "p",
        {},
        "No rule has fired yet.",
        several &&
          " Each component has a run of its own, and the map is the product of their normal forms.",
      ),
    ];
  }

  move({ step, move }) {
    const line = (sign, ...parts) => [
      html("span", { class: "quiet" }, sign),
      html("div", { class: "term" }, ...parts),
    ];
    const hidden = this.bystanders(move);
    const made = move.made.flatMap(([term, coefficient, fate], k) =>
      line(
        k ? "+" : "⇝",
        this.product(term, coefficient, { hidden }),
        FATES[fate] && html("span", { class: "tag" }, FATES[fate]),
      ),
    );
    const met = move.collisions.map(([, name]) => this.data.texts[name]).join(", ");
    return [
      html("h4", {}, `Step ${thousands(step)}`),
      html(
        "h3",
        {},
        html("span", { class: "rule" }, move.rule),
        " ",
        html("code", { class: "quiet" }, `at ${this.data.texts[move.at]}`),
      ),
      html("p", { class: "formula" }, typeset(this.data.rules[move.rule] ?? "")),
      html(
        "div",
        { class: "rewrite" },
        line(" ", this.product(move.from[0], move.from[1], { moved: move.token, hidden })),
        made.length ? made : line("⇝", "0"),
        move.more && line("+", counted(move.more, "more term")),
      ),
      met && html("p", { class: "collisions" }, "Tokens collide on ", html("code", {}, met), "."),
      move.others && html("p", {}, `Tokens also collide in ${counted(move.others, "other term")}.`),
    ];
  }

  state(frame, chosen) {
    const unlisted = frame.terms - frame.entries.length;
    return [
      html("h4", {}, `State: ${counted(frame.terms, "term")}`),
      !frame.terms && html("p", { class: "term" }, "0"),
      ...frame.entries.map(([term, coefficient, , made]) =>
        this.choice(
          { term },
          term === chosen,
          { class: "term" },
          this.product(term, coefficient),
          made && html("span", { class: "tag" }, "this step"),
        ),
      ),
      unlisted &&
        html(
          "p",
          { class: "quiet" },
          `… and ${counted(unlisted, "older term")}, left out of the page.`,
        ),
    ];
  }
}
